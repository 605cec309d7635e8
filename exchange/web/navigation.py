"""The menu, the header and the home page, gathered from each app's `navigation` module.

Such a module may define:

- `LINKS`: its `Link`s in the menu;
- `HEADER` and `HOME`: its `Panel`s in the header and on the home page;
- `needs(user)`: the `Need`s that wait for this person.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time
from functools import cache
from typing import Any

from django.db import models
from django.http import HttpRequest
from django.urls import resolve, reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.discovery import discover


class Section(models.TextChoices):
    """The menu's headings, from the top: a person's own work, and then what is public."""

    TRADING = "trading", _("Trading")
    SURVEILLANCE = "surveillance", _("Surveillance")
    CASES = "cases", _("Cases")
    BOARD = "board", _("Board")
    ORGANISATION = "organisation", _("Organisation")
    ADMINISTRATION = "administration", _("Administration")
    MARKETS = "markets", _("Markets")
    REFERENCE = "reference", _("Reference")


@dataclass(frozen=True)
class Link:
    """A menu entry. Those whom its page admits see it, unless `roles` narrows them further."""

    label: StrOrPromise
    route: str
    section: Section
    roles: Collection[str] = ()
    first: bool = False
    """Whether it heads its section. The rest follow in the order of the apps."""


@dataclass(frozen=True)
class Panel:
    """A template for those with any of `roles`. With none it is for everybody, visitors too."""

    template: str
    roles: Collection[str] = ()
    context: Callable[[HttpRequest], Mapping[str, Any]] | None = None


@dataclass(frozen=True)
class Need:
    """Something that waits for a person. A `due` date lasts to the end of that day."""

    title: StrOrPromise
    url: str
    detail: StrOrPromise = ""
    due: date | datetime | None = None

    @property
    def deadline(self) -> datetime:
        if isinstance(self.due, datetime):
            return self.due
        return datetime.combine(self.due or date(9000, 1, 1), time.max, clock.WARSAW)

    @property
    def is_overdue(self) -> bool:
        return self.deadline < clock.now()

    @property
    def days_left(self) -> int:
        return (self.deadline.astimezone(clock.WARSAW).date() - clock.today()).days


@dataclass(frozen=True)
class MenuItem:
    label: StrOrPromise
    url: str
    is_current: bool


def menu(request: HttpRequest) -> list[tuple[StrOrPromise, list[MenuItem]]]:
    """The sections that hold something for this visitor."""
    shown = [
        (link, reverse(link.route))
        for link in sorted(_gathered("LINKS"), key=lambda link: not link.first)
        if _admits(request, link.roles) and _admits(request, _roles_of_page(link.route))
    ]
    current = max(
        (url for _link, url in shown if request.path.startswith(url)), key=len, default=""
    )
    sections: dict[Section, list[MenuItem]] = {section: [] for section in Section}
    for link, url in shown:
        sections[link.section].append(MenuItem(link.label, url, url == current))
    return [(section.label, items) for section, items in sections.items() if items]


def panels(request: HttpRequest, slot: str) -> list[Panel]:
    """A role's own panels come before those for everybody."""
    shown = [panel for panel in _gathered(slot) if _admits(request, panel.roles)]
    return sorted(shown, key=lambda panel: not panel.roles)


def needs(user: Any) -> list[Need]:
    """What waits for this person in every app, soonest deadline first."""
    sources = [module.needs for module in discover("navigation") if hasattr(module, "needs")]
    return sorted((need for source in sources for need in source(user)), key=lambda n: n.deadline)


@cache
def _gathered(name: str) -> list[Any]:
    return [each for module in discover("navigation") for each in getattr(module, name, ())]


@cache
def _roles_of_page(route: str) -> Collection[str]:
    return getattr(resolve(reverse(route)).func, "roles", ())


def _admits(request: HttpRequest, roles: Collection[str]) -> bool:
    # An early error page is drawn before the request has a user.
    user = getattr(request, "user", None)
    return not roles or bool(user and user.is_authenticated and user.has_role(*roles))
