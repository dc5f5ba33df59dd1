"""Launching the site in process, as a browser would."""

import re
from html import unescape
from urllib.parse import parse_qsl, urlsplit

from django.test import Client

TOP = {"Sec-Fetch-Dest": "document"}


def log_in(browser, lms, *arguments, **options):
    """What the LMS then posts."""
    sent = browser.post("/lti/login/", lms.begin(*arguments, **options), headers=TOP)
    assert sent.url.startswith(f"{lms.url}/login?")
    return lms.authorize(dict(parse_qsl(urlsplit(sent.url).query)))


def launch(lms, *arguments, **options):
    """The page that it lands on, in a new browser, which is its `client`."""
    browser = Client()
    return browser.post("/lti/launch/", log_in(browser, lms, *arguments, **options), headers=TOP, follow=True)


def path(page):
    return page.request["PATH_INFO"]


def deep_link_in(page):
    return unescape(re.search(r'name="JWT" value="(.*?)"', page.text)[1])
