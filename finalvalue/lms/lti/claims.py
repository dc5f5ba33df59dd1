"""What a launch says, in the specification's words."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, AliasPath, BaseModel, ConfigDict, Field, model_validator

LTI = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/"
SCORE_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
RESULT_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/result.readonly"
_GRADES = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
_MEMBERSHIP = "http://purl.imsglobal.org/vocab/lis/v2/membership"

# Roles in the course alone count: Canvas gives the institution's Instructor role to whoever teaches anything.
_TEACHING = {"#Instructor", "#Administrator", "/Instructor#TeachingAssistant", "/Instructor#Grader"}


def _one_line(text: str) -> str:
    return "".join(char for char in " ".join(text.split()) if char.isprintable() or char in "\u200c\u200d")[:200]


Id = Annotated[str, Field(min_length=1, max_length=255)]
Text = Annotated[str, AfterValidator(_one_line)]


class Claims(BaseModel):
    model_config = ConfigDict(coerce_numbers_to_str=True, validate_by_name=True)

    @model_validator(mode="before")
    @classmethod
    def _null_is_absent(cls, claims: Any) -> Any:
        return _without_nulls(claims)


class Activity(Claims):
    """A resource link and its gradebook column."""

    id: Id
    line_item: str = ""
    scopes: list[str] = []


class DeepLinking(Claims):
    deep_link_return_url: str
    data: Any = None


class Launch(Claims):
    kind: Literal["LtiResourceLinkRequest", "LtiDeepLinkingRequest"] = Field(validation_alias=LTI + "message_type")
    version: Literal["1.3.0"] = Field(validation_alias=LTI + "version")
    deployment: Id = Field(validation_alias=LTI + "deployment_id")
    subject: Id = Field(validation_alias="sub")
    roles: list[str] = Field(validation_alias=LTI + "roles")
    context: Id = Field(validation_alias=AliasPath(LTI + "context", "id"))
    context_title: Text = Field("", validation_alias=AliasPath(LTI + "context", "title"))
    name: Text = ""
    given_name: Text = ""
    family_name: Text = ""
    email: Text = ""
    student_number: Text = Field("", validation_alias=AliasPath(LTI + "lis", "person_sourcedid"))
    product: str = Field("", validation_alias=AliasPath(LTI + "tool_platform", "product_family_code"))
    assignment: str = Field("", validation_alias=AliasPath(LTI + "custom", "assignment"))
    link: Id | None = Field(None, validation_alias=AliasPath(LTI + "resource_link", "id"))
    line_item: str = Field("", validation_alias=AliasPath(_GRADES, "lineitem"))
    scopes: list[str] = Field([], validation_alias=AliasPath(_GRADES, "scope"))
    deep_linking: DeepLinking | None = Field(None, validation_alias=DEEP_LINKING + "deep_linking_settings")

    @property
    def full_name(self) -> str:
        return self.name or f"{self.given_name} {self.family_name}".strip()

    @property
    def teaches(self) -> bool:
        return bool(self._course_roles & _TEACHING)

    @property
    def learns(self) -> bool:
        return any(role == "#Learner" or role.startswith("/Learner#") for role in self._course_roles)

    @property
    def wanted(self) -> Activity | DeepLinking | None:
        """None if the claim that its kind needs is missing."""
        if self.kind == "LtiDeepLinkingRequest":
            return self.deep_linking
        return Activity(id=self.link, line_item=self.line_item, scopes=self.scopes) if self.link else None

    @property
    def _course_roles(self) -> set[str]:
        return {role.removeprefix(_MEMBERSHIP) if ":" in role else f"#{role}" for role in self.roles}


def _without_nulls(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    return {name: each if name == "data" else _without_nulls(each) for name, each in value.items() if each is not None}
