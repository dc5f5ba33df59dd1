"""Against lti1p3platform, which somebody else wrote from the specification."""

import json
from urllib.parse import parse_qsl, urlsplit

import pytest
from django.test import Client
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.request import Request
from lti_platform import ROLE, Server, key
from lti_support import TOP, deep_link_in, path
from site_support import BANK, SETTINGS, boxes, right_answers

from finalvalue.lms.lti.gradebook import Gradebook
from finalvalue.lms.lti.models import Platform
from finalvalue.lms.lti.sender import send_due
from finalvalue.web import publishing
from finalvalue.web.models import Course, Paper

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


class Configuration(LTI1P3PlatformConfAbstract):
    def init_platform_config(self, issuer):
        self._registration = (
            Registration()
            .set_iss(issuer)
            .set_client_id("tool")
            .set_deployment_id("1")
            .set_oidc_login_url("http://testserver/lti/login/")
            .set_launch_url("http://testserver/lti/launch/")
            .set_deeplink_launch_url("http://testserver/lti/launch/")
            .set_platform_public_key(key("first").export_to_pem().decode())
            .set_platform_private_key(key("first").export_to_pem(True, None).decode())
            .set_tool_key_set(Client().get("/lti/keys/").json())
        )

    def get_registration_by_params(self):
        return self._registration


class Login(OIDCLoginAbstract):
    _lti_message_hint = "hint"
    set_lti_message_hint = get_redirect = None


class Query(Request):
    def build_metadata(self, url):
        return {"get_data": dict(parse_qsl(urlsplit(url).query))}


class Message(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, launch_data):
        return launch_data


class Independent(Server):
    def __init__(self):
        super().__init__()
        self.configuration, self.scores = Configuration(issuer=self.url), []

    def answer(self, request):
        if request.route == "/keys":
            return 200, self.configuration.get_jwks(), {}
        if request.route == "/token":
            return 200, self.configuration.get_access_token(dict(parse_qsl(request.body))), {}
        token = request.headers["Authorization"].removeprefix("Bearer ")
        assert self.configuration.validate_token(token, ["https://purl.imsglobal.org/spec/lti-ags/scope/score"])
        self.scores.append(json.loads(request.body))
        return 200, {}, {}

    def launch(self, user, role, prepare):
        browser = Client()
        sent = browser.get(Login(None, self.configuration).prepare_preflight_url(user), headers=TOP)
        message = Message(Query(sent.url), self.configuration)
        message.set_user_data(user, [ROLE + role], f"Sample {role}")
        message.set_launch_context_claim("7", context_title="Sample course")
        prepare(message)
        posted = message.lti_launch()
        return browser.post(posted.pop("launch_url"), posted, headers=TOP, follow=True)


def test_deep_link_launch_and_score(db):
    with Independent() as lms:
        urls = {f"{name}_url": f"{lms.url}/{name}" for name in ("login", "keys", "token")}
        Platform.objects.create(name="Independent", issuer=lms.url, client_id="tool", deployments="1", **urls)
        picker = lms.launch("2", "Instructor", lambda message: message.set_dl(f"{lms.url}/chosen"))
        publishing.add_bank(Course.objects.get(), "own.yaml", BANK)
        chosen = picker.client.post(f"{path(picker)}new/", SETTINGS | {"families": "own/ramp"})
        [item] = lms.configuration.validate_deeplinking_resp({"JWT": deep_link_in(chosen)})

        def as_activity(message):
            message.set_resource_link_claim("1")
            message.set_custom_parameters_claim(item["custom"])
            message.set_ags(f"{lms.url}/items", f"{lms.url}/items/1")

        work = lms.launch("3", "Learner", as_activity)
        work.client.post(path(work), boxes(right_answers(Paper.objects.get())))
        send_due(Gradebook())
    assert not lms.faults
    assert [(each["userId"], each["scoreGiven"], each["scoreMaximum"]) for each in lms.scores] == [("3", 3, 3)]
