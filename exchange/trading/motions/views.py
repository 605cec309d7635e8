"""Choosing the parameter that a motion is to amend."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.access import role_required, user_of
from exchange.accounts.roles import Role
from exchange.board import services
from exchange.rulebook.descriptions import TITLES
from exchange.trading import rules
from exchange.trading.motions import motion
from exchange.trading.motions.amendments import RuleMotion


@role_required(Role.LISTING_OFFICER, Role.BOARD_MEMBER)
def choose_parameter(request: HttpRequest) -> HttpResponse:
    book, today = rules.current(), clock.today()
    key = request.GET.get("class_key", "")
    key = key if key in book.classes else next(iter(book.classes))
    if request.POST.get("parameter") in TITLES:
        answers = {"class_key": key, "parameter": request.POST["parameter"]}
        return redirect(
            "board:edit", services.open_case(RuleMotion.key, user_of(request), answers).pk
        )
    by_market = [
        (_(market.title), [(c.key, _(c.title)) for c in book.classes.values() if c.market == name])
        for name, market in book.markets.items()
    ]
    form = forms.Form(initial={"class_key": key})
    form.fields["class_key"] = forms.ChoiceField(label=_("Class"), choices=by_market)
    in_force = {each.name: each for each in book.parameters(key, today)}
    context = {
        "filters": form,
        "market": _(book.markets[book.classes[key].market].title),
        "in_force": [
            (each, _(TITLES[name]), motion.in_lines(each.value)) for name, each in in_force.items()
        ],
        "others": {name: _(title) for name, title in TITLES.items() if name not in in_force},
    }
    return render(request, "trading/motions/parameters.html", context)


PAGES = [path("cases/new/rule/parameters/", choose_parameter, name="rule-motion")]
