"""The site's own settings, with a secret and quick password hashing."""

from finalvalue.web.settings import *  # noqa: F403

SECRET_KEY = "for tests"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
