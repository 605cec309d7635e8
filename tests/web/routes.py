"""Every route of every app, with an address that reaches it."""

from contextlib import suppress
from itertools import product
from typing import NamedTuple

from django.urls import URLResolver, get_resolver, resolve
from django.urls.exceptions import Resolver404
from django.utils.regex_helper import normalize
from rest_framework.permissions import AllowAny

_SAMPLES = ("1", "00000000-0000-0000-0000-000000000000", "a", "2026-12-21", "a" * 64)


class Route(NamedTuple):
    path: str
    view: object

    @property
    def is_endpoint(self):
        return hasattr(self.view, "cls")

    @property
    def is_public(self):
        if not self.is_endpoint:
            return not getattr(self.view, "login_required", True)
        own = self.view.initkwargs.get("permission_classes", self.view.cls.permission_classes)
        return AllowAny in own


def routes(patterns=None, prefix=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        regex = prefix + pattern.pattern.regex.pattern.removeprefix("^")
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, regex)
        else:
            yield Route(_address(regex, pattern.callback), pattern.callback)


def _address(regex, view):
    template, names = normalize(regex)[0]
    for values in product(_SAMPLES, repeat=len(names)):
        path = "/" + template % dict(zip(names, values, strict=True))
        with suppress(Resolver404):
            if resolve(path).func is view:
                return path
    raise AssertionError(f"No sample reaches {regex}")
