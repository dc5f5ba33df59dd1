"""Assignment and Grade Services: one score to the LMS."""

import secrets
import time
from datetime import datetime
from typing import Any
from urllib.parse import urlencode

from finalvalue.lms.lti.calls import CallError, call
from finalvalue.lms.lti.claims import RESULT_SCOPE, SCORE_SCOPE
from finalvalue.lms.lti.keys import signed
from finalvalue.lms.lti.models import Delivery, Platform
from finalvalue.web.models import Paper

_CANVAS = "https://canvas.instructure.com/lti/submission"
_ROUNDING = 0.006
"""In points. An LMS may keep only two decimals."""


class GradedByHandError(CallError):
    """Nothing was sent."""


def share(paper: Paper) -> float | None:
    """Of full marks. None clears the grade, as when every part is dropped."""
    return float(paper.score / paper.max_score) if paper.score is not None and paper.max_score else None


class Gradebook:
    """It keeps its access tokens, since an LMS throttles a tool that asks for one with each score."""

    def __init__(self) -> None:
        self._tokens: dict[tuple[int, str, str], tuple[str, float]] = {}

    def protect_a_teachers_grade(self, delivery: Delivery) -> None:
        """Canvas would overwrite it. Its flag against that keeps any grade, ours too, and so would lose a regrade."""
        if not (delivery.link.context.canvas and delivery.link.readable) or delivery.overwrite:
            return
        url = _service_url(delivery.link.line_item, "results", user_id=delivery.learner.subject)
        results = self._call(delivery, RESULT_SCOPE, url, accept="application/vnd.ims.lis.v2.resultcontainer+json")
        match results:
            case [{"resultScore": int(score) | float(score), "resultMaximum": int(most) | float(most)}]:
                ours = [each for each in (*delivery.offered, share(delivery.paper)) if each is not None]
                if all(abs(score - each * most) > _ROUNDING for each in ours):
                    cause = f"Canvas has a grade, {score:g} of {most:g}, that did not come from here"
                    raise GradedByHandError(cause, "It stays, unless you replace it.")

    def post(self, delivery: Delivery, stamp: datetime) -> None:
        headers = {"Content-Type": "application/vnd.ims.lis.v1.score+json"}
        url = _service_url(delivery.link.line_item, "scores")
        self._call(delivery, SCORE_SCOPE, url, accept="*/*", headers=headers, json=_score(delivery, stamp))

    def _call(self, delivery: Delivery, scope: str, url: str, **options: Any) -> Any:
        platform = delivery.link.context.platform
        key = (platform.pk, platform.token_url, scope)
        if key not in self._tokens or self._tokens[key][1] < time.monotonic():
            self._tokens[key] = _new_token(platform, scope)
        try:
            return call(platform.origins, url, token=self._tokens[key][0], **options)
        except CallError as error:
            if error.status == 401:
                del self._tokens[key]
            raise


def _score(delivery: Delivery, stamp: datetime) -> dict[str, Any]:
    paper = delivery.paper
    score: dict[str, Any] = {
        "userId": delivery.learner.subject,
        "timestamp": stamp.isoformat(timespec="milliseconds"),
        "scoreMaximum": float(paper.max_score or 1),
        "activityProgress": "Initialized",
        "gradingProgress": "NotReady",
    }
    if paper.score is not None and paper.max_score:
        score |= {"scoreGiven": float(paper.score), "activityProgress": "Completed", "gradingProgress": "FullyGraded"}
    if delivery.link.context.canvas:
        # Attempts are counted here. Before our first score, any grade that Canvas has is a teacher's.
        first = not (delivery.offered or delivery.overwrite)
        score[_CANVAS] = {"new_submission": False, "prioritize_non_tool_grade": first}
    return score


def _service_url(line_item: str, service: str, **parameters: str) -> str:
    """Moodle's line items have a query string, which stays last."""
    path, _, query = line_item.partition("?")
    query = "&".join(filter(None, [query, urlencode(parameters)]))
    return f"{path.rstrip('/')}/{service}" + (f"?{query}" if query else "")


def _new_token(platform: Platform, scope: str) -> tuple[str, float]:
    audience = platform.token_audience or platform.token_url
    assertion = {"iss": platform.client_id, "sub": platform.client_id, "aud": audience, "jti": secrets.token_hex(16)}
    form = {
        "grant_type": "client_credentials",
        "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
        "client_assertion": signed(assertion),
        "scope": scope,
    }
    try:
        answer = call(platform.origins, platform.token_url, data=form)
    except CallError as error:
        # It has no status, and so counts as an outage: no score can go until it is mended.
        refusal = CallError(f"no access token: {error.cause}", error.remedy)
        refusal.retry_after = error.retry_after
        raise refusal from None
    if not (isinstance(answer, dict) and isinstance(answer.get("access_token"), str)):
        raise CallError("the LMS gave no access token", "The site's administrator should check the token address.")
    seconds = str(answer.get("expires_in"))
    return answer["access_token"], time.monotonic() + 0.9 * (float(seconds) if seconds.isdecimal() else 3600)
