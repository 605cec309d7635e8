"""The cases by which a member gets certificates and terminals for BondSpot."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Final

from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Decider, Effect
from exchange.board.questions import Declaration, Fact, Finding, Item
from exchange.trading.models import Participant
from exchange.web.forms import DateField
from members import cases
from members import questions as ask
from members.brokers import certificates, supervisors, terminals
from members.membership import roll
from members.models import Terminal

NOTICE: Final = timedelta(days=5)


def _on_bondspot(member: Participant) -> Finding:
    met = "bondspot" in roll.membership_of(member).granted.markets
    return Finding("bondspot", _("The firm's scope includes BondSpot"), met, "BondSpot Rules § 23")


class CertificateRequest(supervisors.PersonalCase, cases.Filing):
    key = "members.certificate"
    title = gettext_lazy("Certify a broker for BondSpot")
    summary = gettext_lazy("A broker needs the exchange's certificate to enter orders there.")
    source = "BondSpot Rules Annex 2 § 42"

    def questions(self, answers: Answers) -> Iterator[Item]:
        brokers = User.objects.with_role(Role.TRADER).filter(organisation=answers.organisation)
        yield Fact("person", _("Broker"), ask.record(brokers), self.source)
        yield Fact("legal_name", _("Full name, as in the identity document"), ask.text(150))
        yield Fact("born_on", _("Date of birth"), DateField())
        yield Fact(
            "licence",
            _("Securities broker's licence number"),
            ask.text(40, required=False),
            self.source,
            help=_("Where the law requires a licence."),
        )
        title = _("We have checked the broker's qualifications and experience.")
        yield Declaration("qualified", title, self.source)
        title = _("The broker is our employee or officer, and holds no post at another member.")
        yield Declaration("employed", title, self.source)

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        yield _on_bondspot(member)
        yield from supervisors.adult(answers["born_on"])

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        title = _("The broker has completed the exchange's training.")
        yield Declaration("trained", title, self.source)

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        # Here and not among the findings, where a firm could look up other members' people.
        certificates.require_free(case.answers)

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        about = {"person": case.answers["legal_name"], "firm": case.organisation}
        yield _("%(person)s is certified to act on BondSpot for %(firm)s.") % about

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("issue", _("The certificate is issued"), certificates.issue)


class TerminalRequest(cases.Filing):
    key = "members.terminal"
    title = gettext_lazy("Ask for a further BondSpot terminal")
    summary = gettext_lazy("The first one comes with your admission.")
    source = "BondSpot Rules Annex 2 § 54"
    decided_by = Decider.OFFICER

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield Fact("location", _("Where it will be used"), ask.text(), self.source)
        yield Fact("first_day", _("Wanted from"), ask.day(), self.source)

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        yield _on_bondspot(member)

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        wished = max(case.answers["first_day"], clock.today())
        yield Fact("first_day", _("Agreed first day of use"), ask.day(wished), self.source)

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        ask.require_from(terms["first_day"], clock.today(), None, "first_day")

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield _("A further terminal is provided, for use from %s.") % localize(terms["first_day"])

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("provide", _("Entry in the register of terminals"), _provide)


class TerminalReturn(cases.Filing):
    key = "members.terminal_return"
    title = gettext_lazy("Give up a BondSpot terminal")
    summary = gettext_lazy("Give five days' notice for any terminal but your last.")
    source = "BondSpot Rules Annex 2 § 55"
    decided_by = Decider.NOBODY

    def questions(self, answers: Answers) -> Iterator[Item]:
        own = terminals.kept(roll.current(answers.organisation))
        yield Fact("terminal", _("Terminal"), ask.record(own), self.source)
        yield Fact("last_day", _("Last day of use"), ask.day(clock.today() + NOTICE), self.source)

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        remains = terminals.kept(member).count() > 1
        yield Finding("further", _("The firm keeps another terminal"), remains, self.source)
        last_day = answers["last_day"]
        in_time = last_day and last_day >= clock.today() + NOTICE
        yield Finding("notice", _("The notice is five days or longer"), in_time, self.source)

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        about = {"terminal": case.answers["terminal"], "day": localize(case.answers["last_day"])}
        yield _("%(terminal)s is given up after %(day)s.") % about

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("return", _("Entry in the register of terminals"), _give_up)


def _provide(resolution: Resolution) -> None:
    member, location = cases.participant_of(resolution.case), resolution.case.answers["location"]
    terminals.provide(member, location, resolution.terms["first_day"])


def _give_up(resolution: Resolution) -> None:
    filed = resolution.case.answers
    Terminal.objects.filter(pk=filed["terminal"].pk).update(last_day=filed["last_day"])
