"""Letting the site work inside an LMS's frame, for those browsers alone that were launched in one."""

from http.cookies import Morsel

from django.conf import settings
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from finalvalue.lms.lti.models import Platform
from finalvalue.web.guards import Handler, allow

_COOKIE = "finalvalue_framed"


def may_be_framed(request: HttpRequest) -> bool:
    return request.headers.get("Sec-Fetch-Dest") != "document"


def keep_framed(response: HttpResponseBase) -> None:
    response.set_cookie(_COOKIE, "1", max_age=settings.CSRF_COOKIE_AGE, httponly=True, samesite="Lax")


def framed_by_lms(handler: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        if _COOKIE in request.COOKIES:
            origins = {
                origin for platform in Platform.objects.filter(active=True).defer("keys") for origin in platform.origins
            }
            allow(request, "frame-ancestors", " ".join(sorted(origins)) or "'none'")
        response = handler(request)
        if _COOKIE in request.COOKIES or _COOKIE in response.cookies:
            for cookie in response.cookies.values():
                send_across_sites(cookie)
        if request.path.startswith("/lti/"):
            # A new window hands a deep link back to the frame that opened it.
            response["Cross-Origin-Opener-Policy"] = "unsafe-none"
        return response

    return middleware


def send_across_sites(cookie: "Morsel[str]") -> None:
    """Browsers allow that only over HTTPS."""
    if settings.HTTPS:
        cookie.update({"samesite": "None", "secure": "True"})
