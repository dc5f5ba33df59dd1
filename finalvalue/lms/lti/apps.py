"""The app, and its one listener."""

from django.apps import AppConfig


class LtiConfig(AppConfig):
    name = "finalvalue.lms.lti"

    def ready(self) -> None:
        from finalvalue.lms.lti.outbox import queue_score
        from finalvalue.web.signals import score_changed

        score_changed.connect(queue_score)
