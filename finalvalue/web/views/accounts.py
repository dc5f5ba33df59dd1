"""Instructors' accounts."""

import tempfile
from pathlib import Path

from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_required
from django.contrib.auth.forms import PasswordChangeForm, SetPasswordForm, UserCreationForm
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView
from django.db import connection, transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from finalvalue.web import invitations
from finalvalue.web.database import back_up
from finalvalue.web.downloads import download
from finalvalue.web.guards import address, limit_rate
from finalvalue.web.templating import absolute_url
from finalvalue.web.views.access import administrator, instructor
from finalvalue.web.views.errors import message_page

_BACKEND = "django.contrib.auth.backends.ModelBackend"


def sign_in(request: HttpRequest) -> HttpResponseBase:
    if request.method not in ("GET", "HEAD"):
        limit_rate("sign-in", address(request))
        limit_rate("password", (address(request), request.POST.get("username", "").strip().casefold()))
    return LoginView.as_view(template_name="web/sign_in.html")(request)


def welcome(request: HttpRequest, token: str) -> HttpResponse:
    invitation = invitations.unused(token).first()
    if invitation is None:
        return message_page(request, 404, "This link is used up", "Sign in, or ask the administrator for a new link.")
    posted = request.POST or None
    form: SetPasswordForm[User] | UserCreationForm[User]
    form = SetPasswordForm(invitation.user, posted) if invitation.user else UserCreationForm(posted)
    if form.is_valid():
        user = form.save(commit=False)
        user.is_superuser |= invitation.first
        with transaction.atomic():
            if not invitations.unused(token).delete()[0]:
                raise Http404
            user.save()
        login(request, user, _BACKEND)
        return redirect("courses")
    title = f"A new password for {invitation.user}" if invitation.user else "Make your account"
    return render(request, "web/account_form.html", {"form": form, "title": title})


@login_required
def password(request: HttpRequest) -> HttpResponse:
    if request.POST:
        limit_rate("password", request.user.pk)
    form = PasswordChangeForm(instructor(request), request.POST or None)
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, "Your password is changed.")
        return redirect("courses")
    return render(request, "web/account_form.html", {"form": form, "title": "Change your password"})


@login_required
def accounts(request: HttpRequest) -> HttpResponse:
    others = User.objects.exclude(pk=administrator(request).pk).order_by("username")
    action, link = request.POST.get("action"), ""
    if action == "invite":
        link = invitations.invite()
    elif action:
        user = get_object_or_404(others, username=request.POST.get("username"))
        if action == "reset":
            link = invitations.invite(user=user)
        else:
            others.filter(pk=user.pk).update(is_active=action == "enable")
    context = {"others": others, "link": link and absolute_url(request, link), "sqlite": connection.vendor == "sqlite"}
    return render(request, "web/accounts.html", context)


@login_required
@require_POST
def backup(request: HttpRequest) -> HttpResponse:
    administrator(request)
    if connection.vendor != "sqlite":
        raise Http404
    with tempfile.TemporaryDirectory() as folder:
        back_up(copy := Path(folder, "copy"))
        return download(copy.read_bytes(), f"{timezone.now():%Y-%m-%d}", "site.sqlite3")
