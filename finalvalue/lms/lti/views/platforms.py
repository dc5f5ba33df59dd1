"""Registering an LMS."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db.models import ProtectedError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone

from finalvalue.lms.lti import registering
from finalvalue.lms.lti.addresses import required_origin
from finalvalue.lms.lti.forms import PlatformForm
from finalvalue.lms.lti.keys import public_key
from finalvalue.lms.lti.models import Delivery, Platform
from finalvalue.lms.lti.outbox import send_again
from finalvalue.lms.lti.views.launching import called_by_lms
from finalvalue.web.guards import limit_rate
from finalvalue.web.templating import absolute_url
from finalvalue.web.views.access import administrator
from finalvalue.web.views.errors import message_page


def keys(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"keys": [public_key()]})


@login_required
def overview(request: HttpRequest) -> HttpResponse:
    administrator(request)
    form = PlatformForm(request.POST if "issuer" in request.POST else None)
    if form.is_valid():
        messages.success(request, f"{form.save().name} is registered.")
        return redirect("platforms")
    link = (
        absolute_url(request, reverse("lti-register", args=[registering.new_link()])) if "link" in request.POST else ""
    )
    page = {"platforms": Platform.objects.all(), "form": form, "link": link, "ours": _our_addresses(request)}
    return render(request, "lti/platforms.html", page)


@login_required
def change(request: HttpRequest, number: int) -> HttpResponse:
    administrator(request)
    platform = get_object_or_404(Platform, pk=number)
    if "remove" in request.POST:
        try:
            platform.delete()
        except ProtectedError:
            messages.error(request, f"{platform.name} has courses here, and so stays. You can switch it off.")
        return redirect("platforms")
    form = PlatformForm(request.POST or None, instance=platform)
    if not form.is_valid():
        return render(request, "lti/platform.html", {"form": form})
    platform.keys_fetched, platform.paused_until = None, timezone.now()
    form.save()
    send_again(Delivery.objects.filter(link__context__platform=platform).exclude(error=""))
    messages.success(request, f"{platform.name} is saved.")
    return redirect("platforms")


@called_by_lms
def register(request: HttpRequest, token: str) -> HttpResponse:
    """The LMS shows it in a frame, where the administrator's session does not reach. The link stands in for it."""
    if not registering.unused(token).exists():
        return message_page(request, 404, "This link is used up", "Ask the site's administrator for a new one.")
    if not (configuration := request.GET.get("openid_configuration")):
        return message_page(request, 400, "This link is for your LMS", "Paste it where the LMS asks for a tool's URL.")
    page = {"lms": required_origin(configuration), "done": request.method == "POST"}
    if page["done"]:
        limit_rate("lms registration", token)
        registering.register(token, configuration, request.GET.get("registration_token", ""), _our_addresses(request))
    return render(request, "lti/register.html", page)


def _our_addresses(request: HttpRequest) -> dict[str, str]:
    return {name: absolute_url(request, reverse(f"lti-{name}")) for name in ("login", "launch", "keys")}
