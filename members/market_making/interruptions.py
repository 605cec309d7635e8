"""The cases that end an agreement, suspend it, or free the market maker from it for a time."""

from collections.abc import Iterator
from functools import partial
from typing import Final

from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Decider, Effect
from exchange.board.questions import Attachment, Fact, Finding, Item
from exchange.board.time_limits import end_of, start_of
from exchange.board.vocabulary import Outcome
from exchange.refusal import Refusal
from exchange.trading.models import Participant
from members import cases
from members import questions as ask
from members.market_making import agreements, undertaking
from members.models import Agreement, MakerRole, Relief, ReliefKind

_SUSPEND: Final = "suspend"


class _AboutAgreement(cases.MemberCase):
    only: dict[str, object] = {}
    """Narrows the agreements that can be chosen."""

    def questions(self, answers: Answers) -> Iterator[Item]:
        own = Agreement.objects.current().filter(participant__organisation=answers.organisation)
        offered = own.filter(**self.only).select_related("participant", "instrument")
        yield Fact("agreement", _("Agreement"), ask.record(offered))

    def describe(self, answers: Answers) -> str:
        return f"{self.title} ({answers['agreement'] or answers.organisation})"

    def is_public(self, case: Case, outcome: Outcome) -> bool:
        return False


class Withdrawal(_AboutAgreement, cases.Filing):
    key = "members.market_making_end"
    title = gettext_lazy("Stop making a market")
    summary = gettext_lazy("Give at least a day's notice that an agreement ends.")
    source = "BondSpot Rules Annex 2 § 46"
    decided_by = Decider.NOBODY

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield from super().questions(answers)
        yield Fact("last_day", _("Last day"), ask.day(clock.today()), self.source)

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        in_time = answers["last_day"] and answers["last_day"] >= clock.today()
        yield Finding("notice", _("Quoting stops tomorrow or later"), in_time, self.source)

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        text = _(
            "The agreement ends on %s. Orders under it lapse at 17:05 on its last trading day."
        )
        yield text % localize(case.answers["last_day"])

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        filed = resolution.case.answers
        yield Effect(
            "end",
            _("The last day is set"),
            lambda _passed: agreements.end(filed["agreement"], filed["last_day"]),
        )


class Amendment(_AboutAgreement, cases.Filing):
    key = "members.market_making_amendment"
    title = gettext_lazy("Report a changed agreement with an issuer")
    summary = gettext_lazy("For an issuer's market maker. Changes of pay need no report.")
    source = "BondSpot Rules Annex 2 § 46"
    decided_by = Decider.NOBODY
    only = {"role": MakerRole.ISSUERS}

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield from super().questions(answers)
        yield from undertaking.own_figures(answers["agreement"])
        yield Attachment("text", _("The agreement as it now reads"), self.source)

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield _("The changed agreement applies from now.")

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        filed = resolution.case.answers
        yield Effect(
            "amend",
            _("The new obligations are published"),
            lambda _passed: agreements.amend(filed["agreement"], undertaking.own_obligation(filed)),
        )


class Exemption(_AboutAgreement, cases.Filing):
    key = "members.market_making_exemption"
    title = gettext_lazy("Ask for an exemption from quoting")
    summary = gettext_lazy("For a market maker that will be unable to keep its obligations.")
    source = "BondSpot Rules Annex 2 § 48"
    decided_by = Decider.OFFICER

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield from super().questions(answers)
        yield Fact("cause", _("What stands in the way"), ask.long_text(), self.source)
        yield Fact("remedy", _("What you will do about it"), ask.long_text(), self.source)
        yield Fact("first_day", _("First day"), ask.day(clock.today()), self.source)
        yield Fact("last_day", _("Last day"), ask.day(), self.source)

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        first_day = max(case.answers["first_day"], clock.today())
        yield Fact("first_day", _("First day"), ask.day(first_day))
        yield Fact("last_day", _("Last day"), ask.day(case.answers["last_day"]))
        yield Fact("orders", _("What the firm must do meanwhile"), ask.long_text(required=False))

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        ask.require_from(terms["first_day"], clock.today(), None, "first_day")
        ask.require_from(terms["last_day"], terms["first_day"], None, "last_day")

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        period = {"first": localize(terms["first_day"]), "last": localize(terms["last_day"])}
        yield _("The market maker need not quote from %(first)s to %(last)s.") % period
        if terms["orders"]:
            yield terms["orders"]

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("exempt", _("Exemption"), _exempt)


class Measure(_AboutAgreement, cases.Motion):
    key = "members.market_making_measure"
    title = gettext_lazy("Suspend or end a market maker's agreement")
    summary = gettext_lazy("For one that does not keep it, or where safe trading calls for that.")
    source = "BondSpot Rules Annex 2 § 45 and § 47"

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield from super().questions(answers)
        measures = [
            (_SUSPEND, _("Suspend it until the market maker applies and explains")),
            ("end", _("End it now")),
        ]
        yield Fact("measure", _("Measure"), ask.one_of(measures), self.source)
        yield Fact("facts", _("What happened"), ask.long_text())

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        if case.answers["measure"] == _SUSPEND and case.answers["agreement"].suspended:
            raise Refusal("suspended", _("The agreement is suspended already."))

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        suspends = case.answers["measure"] == _SUSPEND
        text = _("This agreement is suspended: %s.") if suspends else _("This agreement ends: %s.")
        yield text % case.answers["agreement"]
        yield _("The orders entered under it are void.")

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        agreement = resolution.case.answers["agreement"]
        if resolution.case.answers["measure"] == _SUSPEND:
            yield Effect("suspend", _("Suspension"), partial(agreements.suspend, agreement))
        else:
            yield Effect(
                "end", _("End of the agreement"), lambda _passed: agreements.end(agreement)
            )


class Resumption(_AboutAgreement, cases.Filing):
    key = "members.market_making_resumption"
    title = gettext_lazy("Ask to resume making a market")
    summary = gettext_lazy("Explain what went wrong, so that the Board can lift its suspension.")
    source = "BondSpot Rules Annex 2 § 45(4)"
    only = {"suspended": True}

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield from super().questions(answers)
        yield Fact("explanation", _("Explanation"), ask.long_text(), self.source)

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield _("The suspension of this agreement is lifted: %s.") % case.answers["agreement"]

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        agreement = resolution.case.answers["agreement"]
        yield Effect("resume", _("Resumption"), lambda _passed: agreements.resume(agreement))


def _exempt(resolution: Resolution) -> None:
    Relief.objects.create(
        kind=ReliefKind.EXEMPTION,
        agreement=resolution.case.answers["agreement"],
        starts_at=max(start_of(resolution.terms["first_day"]), clock.now()),
        ends_at=end_of(resolution.terms["last_day"]),
        reason=resolution.case.answers["cause"],
        source=resolution.basis,
        declared_by=resolution.drafted_by,
    )
