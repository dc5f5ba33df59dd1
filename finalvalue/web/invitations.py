"""One-time links. Only their digests are stored."""

import hashlib
from datetime import timedelta

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from finalvalue.web.models import Invitation, new_token

LIFETIME = timedelta(days=7)


def invite(*, user: User | None = None, first: bool = False) -> str:
    """The path of a link that makes an instructor, the administrator (`first`), or a new password for `user`."""
    token = new_token()
    Invitation.objects.create(digest=_digest(token), user=user, first=first, expires=timezone.now() + LIFETIME)
    return reverse("welcome", args=[token])


def unused(token: str) -> QuerySet[Invitation]:
    invitations = Invitation.objects.filter(digest=_digest(token), expires__gt=timezone.now())
    return invitations.exclude(first=True) if User.objects.filter(is_superuser=True).exists() else invitations


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
