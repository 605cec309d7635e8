from collections.abc import Iterator
from typing import Any, Final

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exchange.accounts.access import user_of
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.trading import stops
from exchange.trading.gate.verdicts import REGULATION_S_CLASSES
from exchange.trading.models import Client, Instrument, Stop
from exchange.web.navigation import Link, Need, Panel, Section
from members import audience
from members.access import legal_texts, oversight, reviews
from members.access.views import orders
from members.models.access import LegalText

_SUPERVISOR: Final = (Role.SUPERVISING_BROKER,)
_ON_THE_HOME_PAGE: Final = 8

LINKS = [
    Link(_("Live orders"), "members:live-orders", Section.TRADING),
    Link(_("Order limits"), "members:limits", Section.TRADING),
    Link(_("Kill switches"), "members:stops", Section.TRADING),
    Link(_("Clients"), "members:clients", Section.ORGANISATION, _SUPERVISOR),
    Link(_("Algorithms"), "members:algorithms", Section.ORGANISATION, _SUPERVISOR),
    Link(_("Members' clients"), "members:clients", Section.REFERENCE, audience.OVERSEERS),
    Link(_("Members' algorithms"), "members:algorithms", Section.REFERENCE, audience.OVERSEERS),
    Link(_("Regulation S"), "members:regulation-s", Section.REFERENCE),
]


def _supervision(request: HttpRequest) -> dict[str, Any]:
    firm = user_of(request).organisation
    member = audience.members_for(user_of(request)).first()
    if member is None:
        return {}
    everybody, live = oversight.everybody_of(member), orders.live(member)
    return {
        "member": member,
        "people": firm.people.filter(is_active=True).count(),
        "clients": sum(isinstance(each, Client) for each in everybody),
        "stops": Stop.objects.in_force().filter(participant=member).count(),
        "live": live.count(),
        "allowances": oversight.allowances(member, everybody[:_ON_THE_HOME_PAGE]),
        "rows": orders.rows(member, live[:_ON_THE_HOME_PAGE]),
    }


def _sponsorship(request: HttpRequest) -> dict[str, Any]:
    person = user_of(request)
    client = oversight.clients_for(person).order_by("pk").last()
    if client is None:
        return {}
    return {
        "client": client,
        "allowances": oversight.allowances(client.participant, [client, person]),
    }


HOME = [
    Panel("members/access/supervision.html", _SUPERVISOR, _supervision),
    Panel("members/access/sponsorship.html", (Role.CLIENT_BROKER,), _sponsorship),
]


def needs(user: User) -> Iterator[Need]:
    for stop in stops.visible_to(user).filter(pk__in=Stop.objects.in_force()):
        if not user.has_role(Role.BOARD_MEMBER):
            title = gettext("The orders of %s are stopped") % stop.whose
            yield Need(title, reverse("members:stops"), stop.reason)
    if user.has_role(Role.SUPERVISING_BROKER):
        yield from _of_a_sponsor(user)
    if user.has_role(Role.LISTING_OFFICER):
        for late in reviews.owed(Client.objects.all()):
            if late.is_overdue:
                words = {"member": late.client.participant, **late._asdict()}
                title = (
                    gettext("Chase %(member)s for its review of %(client)s for %(year)s") % words
                )
                yield Need(title, _page_of(late.client), reviews.RULE, late.due)
    if user.has_role(*legal_texts.UPLOADERS):
        shares = Instrument.objects.listed().filter(class_key__startswith=REGULATION_S_CLASSES)
        if shares.exists() and len(legal_texts.in_force()) < len(LegalText.Kind):
            detail = gettext("Until then no member can make its declaration.")
            title = gettext("Upload the Regulation S texts")
            yield Need(title, reverse("members:regulation-s"), detail)


def _of_a_sponsor(user: User) -> Iterator[Need]:
    own = oversight.clients_for(user)
    for owed in reviews.owed(own):
        title = gettext("Review %(client)s for %(year)s") % owed._asdict()
        yield Need(title, _page_of(owed.client), reviews.RULE, owed.due)
    for client in own.filter(ended_on=None, organisation__isnull=False, organisation__people=None):
        title = gettext("Invite the brokers of %s") % client
        yield Need(title, _page_of(client), gettext("Nobody can use its sponsored access yet."))


def _page_of(client: Client) -> str:
    return reverse("members:client", args=[client.pk])
