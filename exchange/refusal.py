"""How a service says no, in words that pages, the API and sockets pass on unchanged."""

from http import HTTPStatus
from typing import Any

from django_stubs_ext import StrOrPromise


class Refusal(Exception):
    """A request that was understood and not carried out.

    `reason` is a stable code for programs, `message` a sentence for people and `rule` the
    paragraph applied, if any. `field` names the input at fault, so a form shows the message there.
    """

    def __init__(
        self,
        reason: str,
        message: StrOrPromise,
        rule: str | None = None,
        *,
        field: str | None = None,
        status: int = HTTPStatus.UNPROCESSABLE_ENTITY,
    ) -> None:
        super().__init__(reason, message, rule)
        self.reason = reason
        self.message = str(message)
        self.rule = rule or None
        self.field = field
        self.status = status

    def __str__(self) -> str:
        return f"{self.message} ({self.rule})" if self.rule else self.message

    def as_json(self) -> dict[str, Any]:
        return {
            "reason": self.reason,
            "message": self.message,
            "rule": self.rule,
            "fields": {self.field: [self.message]} if self.field else {},
        }


class Forbidden(Refusal):
    """Somebody else could do this, but not the person who asked."""

    def __init__(self, message: StrOrPromise, rule: str | None = None) -> None:
        super().__init__("forbidden", message, rule, status=HTTPStatus.FORBIDDEN)
