"""Sponsored access: a client connects to the exchange itself (Detailed Rules II § 1e)."""

from collections.abc import Iterator
from datetime import date
from typing import Final

from django import forms
from django.utils.formats import localize
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.board.answers import Answers
from exchange.board.fields import TableField
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Appeal, Effect
from exchange.board.questions import Attachment, Declaration, Fact, Finding, Heading, Item
from exchange.board.vocabulary import Outcome
from exchange.trading import clients, limits
from exchange.trading.gate.verdicts import CERTIFIED_MARKET
from exchange.trading.models import Participant
from members import cases
from members import questions as ask
from members.access import client_questions, fields, filing
from members.models.access import ClientFile

ANNEX: Final = "Detailed Rules Annex 6b"
_RULE: Final = "Detailed Rules II § 1e"
_ACCOUNTS: Final[dict[str, StrOrPromise]] = {"own": _("Its own"), "client": _("Its clients'")}


class SponsoredAccess(cases.Filing):
    key = "members.sponsored_access"
    title = _("Application for sponsored access")
    summary = _("A client's brokers will sign in and trade in your name, within your limits.")
    source = f"{_RULE}(2)"
    appeal = Appeal()

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield from client_questions.identity(answers, ANNEX)
        yield from _scope_and_limits()
        yield from _connection_and_brokers()
        yield from client_questions.statements(answers, ANNEX)
        yield from _assurances()
        yield from _documents()

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        yield client_questions.code_is_free(member, answers, sponsored=True)
        tested = answers["tested_on"] and answers["tested_on"] <= clock.today()
        yield Finding("tested", _("The connection has been tested"), tested, f"{_RULE}(1)(2)")

    def describe(self, answers: Answers) -> str:
        name = answers["name"]
        return gettext("Sponsored access for %s") % name if name else str(self.title)

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        yield Fact(
            "first_day",
            _("First day of access"),
            ask.day(required=False),
            f"{_RULE}(3)",
            help=_("As agreed with the member. Leave it empty for the day of the resolution."),
        )

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        ask.require_from(terms["first_day"], clock.today(), f"{_RULE}(3)", "first_day")

    def effective_on(self, case: Case, terms: Answers) -> date | None:
        first_day: date | None = terms["first_day"]
        return first_day

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        answers = case.answers
        yield gettext("%(member)s may give sponsored access to %(client)s (LEI %(lei)s).") % {
            "member": case.organisation,
            "client": answers["name"],
            "lei": answers["lei"],
        }
        yield gettext("Markets: %(markets)s. Instruments: %(kinds)s.") % {
            "markets": fields.in_words(answers["markets"], fields.markets()),
            "kinds": fields.in_words(answers["kinds"], fields.KINDS),
        }
        accounts = fields.in_words(answers["accounts"], _ACCOUNTS)
        yield gettext("Accounts on which the client may trade: %s.") % accounts
        if terms["first_day"]:
            yield gettext("The access begins on %s.") % localize(terms["first_day"])

    def is_public(self, case: Case, outcome: Outcome) -> bool:
        """Who a member's clients are is its own business."""
        return False

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("open", _("Open the client's access, with its limits"), _open)


def _scope_and_limits() -> Iterator[Item]:
    yield Heading(_("Scope"), _("The client can never trade more than your firm may."))
    markets = fields.markets()
    del markets[CERTIFIED_MARKET]  # where only a member's own people may act
    yield Fact("markets", _("Markets"), fields.several(markets), ANNEX)
    yield Fact("kinds", _("Instruments"), fields.several(fields.KINDS), ANNEX)
    whose = fields.several(_ACCOUNTS)
    yield Fact("accounts", _("On whose account the client trades"), whose, ANNEX)
    yield Heading(_("Pre-trade limits"), _("You can change them at any time afterwards."))
    for key, field in fields.limit_fields(required=True).items():
        yield Fact(key, field.label or "", field, "ATS Trading Rules § 20(2)", help=field.help_text)


def _connection_and_brokers() -> Iterator[Item]:
    yield Heading(_("Connection and brokers"))
    server = forms.CharField(max_length=60)
    yield Fact("server", _("Identifier of the client's order server"), server, ANNEX)
    yield Fact("tested_on", _("Day of the connection test"), ask.day(), f"{_RULE}(1)(2)")
    columns = {
        "name": forms.CharField(label=_("Name"), max_length=150),
        "email": forms.EmailField(label=_("E-mail")),
    }
    yield Fact("brokers", _("The client's brokers"), TableField(columns), f"{_RULE}(1)(4)")


def _assurances() -> Iterator[Item]:
    for key, title in {
        "connection_works": _("In our test, the client's connection to the exchange worked."),
        "will_comply": _("Our checks satisfy us that it and its brokers will keep the rules."),
        "staff_dealing": _("The client has rules on dealing by its officers and staff."),
        "secrecy": _("The client has procedures to keep its trades confidential."),
    }.items():
        yield Declaration(key, title, ANNEX)


def _documents() -> Iterator[Item]:
    yield Heading(_("Documents"))
    yield Attachment("verification", _("Results of your check of the client"), f"{_RULE}(1)(1)")
    yield Attachment("controls_review", _("Review of the order controls"), f"{_RULE}(1)(3)")
    yield Attachment("architecture", _("Diagram of your and the client's systems"), ANNEX)
    yield Attachment(
        "suspension_rules", _("Your rules for suspending sponsored access"), f"{_RULE}(1)(7)"
    )
    yield Attachment(
        "licence",
        _("The client's licence"),
        ANNEX,
        required=False,
        help=_("If its business on the exchange needs one."),
    )


def _open(resolution: Resolution) -> None:
    case, answers = resolution.case, resolution.case.answers
    member = cases.participant_of(case)
    client = clients.open_access(
        member,
        sponsored=True,
        first_day=resolution.effective_on,
        regulation_s=bool(answers["regulation_s"]),
        by=None,
        **{
            key: answers[key]
            for key in ("code", "name", "lei", "address", "country", "markets", "kinds")
        },
    )
    limits.store(member, client, *fields.scaled_limits(answers), by=filing.filer_of(case))
    ClientFile.objects.create(client=client, case=case)
