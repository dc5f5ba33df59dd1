"""Who a launch's user is here. They are known by the LMS's id for them, never by name."""

from collections.abc import Callable, Iterable
from itertools import chain, count

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.text import slugify

from finalvalue.lms.lti.claims import Launch
from finalvalue.lms.lti.handshake import RefusedLaunchError
from finalvalue.lms.lti.models import Context, Platform, Teacher
from finalvalue.lms.lti.outbox import catch_up
from finalvalue.web.models import Course, Student


def known_context(platform: Platform, launch: Launch) -> Context | None:
    return platform.contexts.filter(deployment=launch.deployment, lms_id=launch.context).first()


@transaction.atomic
def admit_teacher(platform: Platform, launch: Launch) -> tuple[User, Context]:
    """The first of them to arrive makes the course."""
    Platform.objects.select_for_update(no_key=True).get(pk=platform.pk)
    who = {"platform": platform, "deployment": launch.deployment, "subject": launch.subject}
    teacher = Teacher.objects.filter(**who).first() or Teacher.objects.create(**who, user=_new_account(launch))
    if not teacher.user.is_active:
        raise RefusedLaunchError("your account here is disabled", "Ask the site's administrator.")
    context = known_context(platform, launch) or platform.contexts.create(
        deployment=launch.deployment,
        lms_id=launch.context,
        course=Course.objects.create(title=launch.context_title or f"A course in {platform.name}"[:200]),
        canvas=launch.product == "canvas",
    )
    context.course.instructors.add(teacher.user)
    return teacher.user, context


def dismiss_teacher(context: Context, launch: Launch) -> None:
    """For somebody who no longer teaches the course, if they ever did."""
    teachers = context.course.instructors.filter(
        teacher__platform=context.platform_id, teacher__deployment=context.deployment, teacher__subject=launch.subject
    )
    context.course.instructors.remove(*teachers)


@transaction.atomic
def admit_student(context: Context, launch: Launch) -> Student:
    course = Course.objects.select_for_update().get(pk=context.course_id)
    if learner := context.learners.filter(subject=launch.subject).first():
        student = learner.student
    else:
        student = _on_roster(course, launch) or course.students.create(student_id=_new_id(course, launch))
        context.learners.create(subject=launch.subject, student=student)
        catch_up(student.papers.all())
    details = (launch.full_name or student.name, launch.email or student.email)
    if details != (student.name, student.email):
        student.name, student.email = details
        student.save(update_fields=["name", "email"])
    return student


def _on_roster(course: Course, launch: Launch) -> Student | None:
    """By email, which an LMS confirms. Moodle lets students type any number into their own profile."""
    same = list(course.students.filter(email__iexact=launch.email)) if launch.email else []
    return same[0] if len(same) == 1 and not hasattr(same[0], "lti_learner") else None


def _new_id(course: Course, launch: Launch) -> str:
    taken = {each.casefold() for each in course.students.values_list("student_id", flat=True)}
    # Canvas sends a variable's name where it has no value.
    number = "" if launch.student_number.startswith("$") else launch.student_number
    names = chain([number, launch.email], _numbered(f"lms-{slugify(launch.subject)[:40]}"))
    return _first_free(names, lambda name: name.casefold() in taken)


def _new_account(launch: Launch) -> User:
    """It has no password, and is never an administrator's."""
    names = _numbered(f"{slugify(launch.full_name)[:100] or 'instructor'}@lms")
    return User.objects.create_user(
        _first_free(names, lambda name: User.objects.filter(username__iexact=name).exists())
    )


def _numbered(name: str) -> Iterable[str]:
    return chain([name], (f"{name}-{number}" for number in count(2)))


def _first_free(names: Iterable[str], is_taken: Callable[[str], bool]) -> str:
    return next(name for name in names if name and not is_taken(name))
