"""A firm's live orders, as its supervising broker oversees them."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from exchange import clock
from exchange.accounts.access import role_required, user_of
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.refusal import Refusal
from exchange.rulebook.descriptions import label
from exchange.trading import entry, gateway, participants
from exchange.trading.models import Client, Order, Participant
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD
from exchange.web.pagination import page_of
from members import audience
from members.access import oversight


class OrderSearch(forms.Form):
    symbol = forms.CharField(label=gettext_lazy("Symbol"), required=False, max_length=32)
    client = forms.ChoiceField(label=gettext_lazy("Client"), required=False)
    trader = forms.ChoiceField(label=gettext_lazy("Broker"), required=False)

    def __init__(self, member: Participant, *args: Any) -> None:
        super().__init__(*args)
        choices: dict[str, Any] = {
            "client": member.clients.current().values_list("code", "name"),
            "trader": participants.brokers_of(member).values_list("pk", "name"),
        }
        for name, rows in choices.items():
            self.fields[name].choices = [("", _("All")), *rows]  # type: ignore[attr-defined]

    def narrow(self, orders: QuerySet[Order]) -> QuerySet[Order]:
        self.is_valid()
        given = {name: value for name, value in self.cleaned_data.items() if value}
        if symbol := given.pop("symbol", None):
            given["instrument"] = symbol.upper()
        return orders.filter(**given)


def live(member: Participant) -> QuerySet[Order]:
    return Order.objects.filter(member=member.code, status__in=oversight.LIVE)


def rows(member: Participant, orders: Iterable[Order]) -> list[dict[str, Any]]:
    """Orders with their people's and clients' names."""
    orders = list(orders)
    people = User.objects.in_bulk({int(order.trader) for order in orders if order.trader.isdigit()})
    clients = {str(each.code): each for each in Client.objects.filter(participant=member)}
    return [
        {
            "order": order,
            "broker": people.get(int(order.trader)) if order.trader.isdigit() else None,
            "client": clients.get(order.client),
            "terms": f"{label(order.type, _)}, {label(order.validity, _)}",
            "entered": clock.from_ms(order.accepted_ms),
        }
        for order in orders
    ]


@role_required(Role.SUPERVISING_BROKER)
def index(request: HttpRequest) -> HttpResponse:
    member = audience.members_for(user_of(request)).first()
    context: dict[str, Any] = {}
    if member:
        search = OrderSearch(member, request.GET)
        page = page_of(request, search.narrow(live(member)))
        context = {"filters": search, "page": page, "rows": rows(member, page)}
    return render(request, "members/access/orders.html", context)


@role_required(Role.SUPERVISING_BROKER)
@require_POST
def cancel(request: HttpRequest) -> HttpResponse:
    who, order_id = participants.standing(user_of(request)), request.POST.get("id", "")
    try:
        answer = gateway.submit(entry.prepare("cancel", {"id": order_id}, who))
        entry.check(answer)
    except Refusal as refusal:
        messages.error(request, str(refusal))
    else:
        tables.wait_for(SHARD, answer.sequence)
        messages.success(request, _("Order %s is cancelled.") % order_id)
    return redirect(reverse("members:live-orders", query=request.GET))
