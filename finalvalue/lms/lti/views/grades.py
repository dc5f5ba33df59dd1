"""How an assignment's scores stand in the LMS."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from finalvalue.lms.lti.models import Delivery, Link
from finalvalue.lms.lti.outbox import send_again, status
from finalvalue.web.views.access import own_assignment


@login_required
def gradebook(request: HttpRequest, number: int) -> HttpResponse:
    assignment = own_assignment(request, number)
    deliveries = Delivery.objects.filter(link__assignment=assignment).select_related("paper__student")
    rows = []
    for delivery in deliveries.defer("paper__key_json").order_by("paper__student__student_id"):
        delivery.paper.assignment = assignment
        rows.append((status(delivery), delivery))
    unknown = assignment.papers.exclude(exact_score="").filter(student__lti_learner=None).select_related("student")
    page = {
        "assignment": assignment,
        "links": Link.objects.filter(assignment=assignment),
        "rows": rows,
        "unknown": unknown,
    }
    return render(request, "lti/gradebook.html", page)


@login_required
@require_POST
def send(request: HttpRequest, number: int) -> HttpResponse:
    deliveries = Delivery.objects.filter(link__assignment=own_assignment(request, number))
    if (one := request.POST.get("replace", "")).isdecimal() and len(one) < 18:
        count = send_again(deliveries.filter(pk=int(one)), overwrite=True)
    else:
        count = send_again(deliveries if "all" in request.POST else deliveries.exclude(error=""))
    messages.success(request, f"{count} score{'' if count == 1 else 's'} will be sent again.")
    return redirect("gradebook", number)
