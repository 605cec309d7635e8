"""Notices of algorithmic trading (Detailed Rules II § 1f, Annex 6c)."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, Final

from django import forms
from django.db import transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.models import User
from exchange.board.answers import Answers
from exchange.board.fields import TableField
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Effect
from exchange.board.questions import Declaration, Fact, Finding, Item
from exchange.refusal import Forbidden, Refusal
from exchange.trading import participants
from exchange.trading.models import Participant
from members import cases
from members.access import fields, filing
from members.models import CodeType
from members.models.access import Algorithm

ANNEX: Final = "Detailed Rules Annex 6c"


class AlgorithmNotice(filing.Notice):
    key = "members.algorithms"
    title = _("Notice of algorithmic trading")
    summary = _("File it before you first use an algorithm, and after each material change.")
    source = "Detailed Rules II § 1f"

    def questions(self, answers: Answers) -> Iterator[Item]:
        reasons = [("", ""), ("new", _("New")), ("changed", _("Materially changed"))]
        columns = {
            "code": fields.short_code(label=_("Short code")),
            "identifier": forms.CharField(label=_("Long code"), max_length=50),
            "reason": forms.ChoiceField(label=_("Reason"), choices=reasons),
            "testing": forms.CharField(label=_("How it was tested"), max_length=500),
        }
        yield Fact("algorithms", _("Algorithms"), TableField(columns), ANNEX)
        places = {"exchange": _("The exchange's test system"), "other": _("Another test system")}
        yield Fact("tested_in", _("Where they were tested"), fields.several(places), ANNEX)
        venues = {"regulated": _("The regulated market"), "ats": _("The alternative system")}
        yield Fact("venues", _("Where they will trade"), fields.several(venues), ANNEX)
        yield filing.supervisor(answers, ANNEX)
        for key, title in {
            "controls": _("We run the controls of Articles 1 to 18 of Regulation (EU) 2017/589."),
            "authorities_told": _("The KNF and our home supervisor know of our algorithms."),
            "will_report_end": _("We will tell the exchange when we stop using them."),
        }.items():
            yield Declaration(key, title, ANNEX)

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        rows = answers["algorithms"]
        problems = list(_problems(member, rows or []))
        title = _("Each short code stands for one algorithm")
        met = not problems if rows else None
        yield Finding("codes", title, met, "Detailed Rules IV § 13(2c)", figure=" ".join(problems))

    def describe(self, answers: Answers) -> str:
        names = ", ".join(row["identifier"] for row in answers["algorithms"] or [])
        return gettext("Algorithmic trading: %s") % names if names else str(self.title)

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        for row in case.answers["algorithms"]:
            yield gettext("%(identifier)s is entered under short code %(code)s.") % row

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("enter", _("Enter the algorithms"), _enter)


@transaction.atomic
def retire(actor: User, algorithm: Algorithm) -> None:
    """Tell the exchange that an algorithm is no longer used."""
    if participants.supervised_by(actor) != algorithm.participant:
        raise Forbidden(gettext("This algorithm is not your firm's."))
    algorithm.ended_on = clock.today()
    if not Algorithm.objects.filter(pk=algorithm.pk, ended_on=None).update(ended_on=clock.today()):
        raise Refusal("retired", gettext("This algorithm is already out of use."))
    summary = gettext("Reported that %s is no longer used.") % algorithm
    audit.record(actor, "algorithm.retired", summary, subject=algorithm)


def _problems(member: Participant, rows: list[dict[str, Any]]) -> Iterator[str]:
    known = dict(member.algorithms.values_list("code", "identifier"))
    parties = member.long_codes.filter(corrected_at=None).exclude(type=CodeType.ALGORITHM)
    taken = {
        *member.clients.values_list("code", flat=True),
        *parties.values_list("short_code", flat=True),
    }
    counts = Counter(row["code"] for row in rows)
    for row in {row["code"]: row for row in rows}.values():
        code = row["code"]
        if counts[code] > 1:
            yield gettext("%(code)s is in the table more than once.") % row
        elif code in taken or known.get(code, row["identifier"]) != row["identifier"]:
            yield (
                gettext("%(code)s already stands for a client, a person or another algorithm.")
                % row
            )
        elif row["reason"] == "changed" and code not in known:
            yield gettext("%(code)s has not been notified before, so it is new.") % row


def _enter(resolution: Resolution) -> None:
    case = resolution.case
    member = cases.participant_of(case)
    for row in case.answers["algorithms"]:
        notice = {"case": case, "notified_on": resolution.passed_on, "ended_on": None}
        Algorithm.objects.update_or_create(
            {"identifier": row["identifier"], **notice}, participant=member, code=row["code"]
        )
