"""JSON bodies, within limits, and free of what a database or a reply could not carry."""

import io
import re
from collections.abc import Mapping
from typing import IO, Any

from django.utils.translation import gettext as _
from rest_framework import parsers
from rest_framework.exceptions import ParseError

MAX_JSON_BYTES = 1 << 20
MAX_JSON_DEPTH = 20
_NOT_TEXT = re.compile("[\x00\ud800-\udfff]")


class JSONParser(parsers.JSONParser):
    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        body = stream.read(MAX_JSON_BYTES + 1)
        if len(body) > MAX_JSON_BYTES:
            raise ParseError(_("The JSON body is larger than the limit of 1 MB."))
        try:
            # JSON is UTF-8 whatever the request's header claims (RFC 8259).
            value = super().parse(io.BytesIO(body), media_type, {"encoding": "utf-8-sig"})
        except RecursionError:
            raise _too_deep() from None
        if not isinstance(value, dict):
            raise ParseError(_("The body must be a JSON object."))
        _check(value, depth=1)
        return value


def _check(value: object, depth: int) -> None:
    if isinstance(value, str) and _NOT_TEXT.search(value):
        raise ParseError(_("The JSON contains a NUL character or half of a surrogate pair."))
    if isinstance(value, dict | list):
        if depth > MAX_JSON_DEPTH:
            raise _too_deep()
        for inner in [*value, *value.values()] if isinstance(value, dict) else value:
            _check(inner, depth + 1)


def _too_deep() -> ParseError:
    message = _("The JSON is nested deeper than the limit of %(limit)d levels.")
    return ParseError(message % {"limit": MAX_JSON_DEPTH})
