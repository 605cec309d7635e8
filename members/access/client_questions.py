"""What Annexes 6a and 6b both ask about a client."""

from collections.abc import Iterator
from typing import Final

from django import forms
from django.utils.translation import gettext_lazy as _
from django_countries import countries

from exchange.board.answers import Answers
from exchange.board.fields import YesNoField
from exchange.board.questions import Declaration, Fact, Finding, Heading, Item
from exchange.refusal import Refusal
from exchange.trading import clients
from exchange.trading.models import Participant
from members.access import fields, filing
from members.codes import providing
from members.questions import text

_CATEGORIES: Final = {
    "investment_firm": _("Investment firm"),
    "foreign_firm": _("Foreign investment firm with no brokerage business in Poland"),
    "bank": _("Bank acting under Article 70(2) of the Trading Act"),
    "other": _("Another entity that the law entitles"),
}


def identity(answers: Answers, annex: str) -> Iterator[Item]:
    yield Heading(_("The client"))
    yield Fact("name", _("Client's name"), text(), annex)
    yield Fact("lei", _("Client's LEI"), fields.LeiField(max_length=40), annex)
    yield Fact(
        "code",
        _("Short code"),
        fields.short_code(),
        "Detailed Rules II § 1d(1)(5)",
        help=_("The number by which your firm marks this client's orders."),
    )
    country = forms.ChoiceField(choices=list(countries), initial="PL")
    yield Fact("country", _("Country"), country, annex)
    yield Fact("address", _("Registered address"), text(300), annex)
    yield Fact("postal_address", _("Postal address"), text(300, required=False), annex)
    yield Fact("website", _("Website"), text(required=False), annex)
    yield Fact("email", _("Client's e-mail address"), forms.EmailField(), annex)
    yield Fact("phone", _("Telephone"), text(60), annex)
    yield Fact("category", _("Category"), forms.ChoiceField(choices=_CATEGORIES.items()), annex)
    if answers["category"] == "other":
        yield Fact("legal_basis", _("The provisions that entitle it"), text(300), annex)
    yield Fact("authority", _("Authority that supervises it"), text(), annex)
    yield filing.supervisor(answers, annex)


def statements(answers: Answers, annex: str) -> Iterator[Item]:
    yield Heading(_("The member's statements"))
    yield Declaration(
        "controls",
        _("We run the controls of Articles 19 to 21 of Regulation (EU) 2017/589."),
        annex,
    )
    yield Declaration(
        "authorities_told",
        _("The KNF and our home supervisor know that we offer electronic access."),
        annex,
    )
    yield Declaration(
        "client_checked",
        _(
            "We have checked the client's right to this access, its legal position and its "
            "finances, and know of no risk that it poses to trading or to other participants."
        ),
        annex,
    )
    yield Declaration(
        "will_review",
        _("We will review the client regularly, and report on it whenever the exchange asks."),
        annex,
    )
    yield Fact("algorithmic", _("Will the client trade by algorithm?"), YesNoField(), annex)
    if answers["algorithmic"]:
        yield Declaration(
            "algorithms_controlled",
            _(
                "The client runs the controls of Articles 1 to 18 of Regulation (EU) 2017/589, "
                "and tests each new or materially changed algorithm before using it."
            ),
            annex,
        )
    elif answers["algorithmic"] is False:
        yield Declaration(
            "algorithms_later",
            _("Before it ever does, we will bind it to the controls and tests for algorithms."),
            annex,
        )
    yield Declaration(
        "regulation_s",
        _("We hold the client's standing declaration for Regulation S shares."),
        annex,
        required=False,
        help=_("Without it the client cannot trade those shares."),
    )
    yield Declaration(
        "liable", _("We answer in full for the client's trading, and for clearing it."), annex
    )


def code_is_free(member: Participant, answers: Answers, *, sponsored: bool) -> Finding:
    title, source = _("The client and its short code are new"), "Detailed Rules IV § 13(2c)"
    if answers["code"] is None or answers["lei"] is None:
        return Finding("code", title, None, source)
    try:
        clients.check_new(member, answers["code"], answers["lei"], sponsored=sponsored)
        providing.require_free_for_client(member, answers["code"], answers["lei"])
    except Refusal as refusal:
        return Finding("code", title, False, source, figure=refusal.message)
    return Finding("code", title, True, source)
