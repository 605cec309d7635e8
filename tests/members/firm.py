"""A firm with a supervising broker and a trader, and short ways through its cases."""

from itertools import count

from exchange.accounts.roles import Role
from exchange.board import services
from exchange.trading import participants
from exchange.trading.models import Participant
from members import samples
from members.models import Agreement
from tests import people

_numbers = count(1)


class Firm:
    def __init__(self, office, code=None, *, let_in=True):
        """`let_in` is the administrator's short cut to a membership with every scope."""
        self.office, self.code = office, code or f"F{next(_numbers)}"
        self.supervisor = people.user(Role.SUPERVISING_BROKER)
        self.organisation = self.supervisor.organisation
        self.trader = people.user(Role.TRADER, of=self.organisation)
        if let_in:
            participants.admit(self.organisation, self.code, by=None)

    @property
    def member(self):
        return Participant.objects.get(organisation=self.organisation)

    def file(self, name, **answers):
        key = f"members.{name}"
        answers = samples.answers(key, self.supervisor) | answers
        return self.office.file(key, self.supervisor, answers)

    def move(self, name, **answers):
        """The exchange's own motion about this firm."""
        answers = {"facts": "The facts.", "breach": "The facts.", **answers}
        return self.office.file(f"members.{name}", self.office.officer, answers, self.organisation)

    def decide(self, case, outcome="granted", **terms):
        terms = samples.TERMS.get(case.procedure_key, {}) | terms
        proposal = self.office.propose(case, outcome, terms, reasons="The reasons.")
        for member in self.office.board:
            if proposal.state == "open":
                services.vote(proposal, member, "for")
                proposal.refresh_from_db()
        case.refresh_from_db()
        return case

    def admit(self, **scope):
        return self.decide(self.file("application", **scope), code=self.code)

    def join(self, **scope):
        """Admitted, with a start date on the next trading day."""
        self.admit(**scope)
        self.decide(self.file("supervisor_entry"))
        return self.decide(self.file("start"))

    def certify(self, **answers):
        particulars = samples.answers("members.certificate", self.trader) | answers
        return self.decide(self.file("certificate", **particulars))

    def make_market(self, instrument, market="main", *, standard="minimum", last_day=None, **terms):
        answers = {"instrument": instrument, "market": market, "last_day": last_day}
        case = self.decide(self.file("market_making", standard=standard, **answers), **terms)
        return Agreement.objects.get(resolution__case=case)
