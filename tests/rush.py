"""A sample class that hands in all at once, over HTTP."""

import csv
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import requests
from live_site import Visitor
from site_support import SETTINGS, boxes


@dataclass
class Sitter:
    id: str
    path: str
    answers: dict[str, str]
    browser: Visitor = field(default_factory=Visitor)
    acknowledged: bool = False
    seconds: float = 0

    def hand_in(self, site):
        started = time.perf_counter()
        try:
            response = self.browser.submit(site.url + self.path, boxes(self.answers), allow_redirects=False)
            self.acknowledged = response.status_code == 302
        except requests.ConnectionError:
            self.acknowledged = False
        self.seconds = time.perf_counter() - started


def set_an_assignment(site, teacher, size, **problems):
    """Its students, each with the key's own answers. The course and the assignment are both number 1."""
    teacher.join(site.first_link)
    teacher.submit(f"{site.url}/teach/", {"title": "Sample course"})
    roster = "student_id\n" + "".join(f"sample{number:04}\n" for number in range(size))
    root = teacher.submit(f"{site.url}/teach/courses/1/new/", SETTINGS | problems, files={"roster": roster}).url
    while teacher.submit(f"{root}prepare/", headers={"Accept": "application/json"}).json()["left"]:
        pass
    links = {row["student_id"]: row["link"] for row in table(teacher, f"{site.url}/teach/courses/1/links.csv")}
    return [
        Sitter(
            paper["student"]["id"],
            links[paper["student"]["id"]].removeprefix(site.url) + "1/",
            {part["id"]: part["answer"] for problem in paper["problems"] for part in problem["parts"]},
        )
        for paper in teacher.get(f"{root}key.json").json()["papers"]
    ]


def with_full_marks(site, teacher):
    grades = table(teacher, f"{site.url}/teach/assignments/1/grades.csv")
    return {row["student_id"] for row in grades if row["score"] and row["score"] == row["max_score"]}


def table(visitor, url):
    return list(csv.DictReader(visitor.get(url).content.decode("utf-8-sig").splitlines()))


def together(action, items):
    with ThreadPoolExecutor(len(items)) as threads:
        return list(threads.map(action, items))
