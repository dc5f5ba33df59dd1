"""Who may reach what. Another instructor's course looks like no course at all."""

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from finalvalue.web.models import Assignment, Course, Paper
from finalvalue.web.papers import paper_for


def instructor(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def administrator(request: HttpRequest) -> User:
    if not (user := instructor(request)).is_superuser:
        raise PermissionDenied
    return user


def own_course(request: HttpRequest, number: int) -> Course:
    return get_object_or_404(Course, pk=number, instructors=instructor(request))


def own_assignment(request: HttpRequest, number: int) -> Assignment:
    return get_object_or_404(Assignment, pk=number, course__instructors=instructor(request))


def own_paper(request: HttpRequest, number: int, student: int) -> Paper:
    assignment = own_assignment(request, number)
    return paper_for(assignment, get_object_or_404(assignment.course.students, pk=student))
