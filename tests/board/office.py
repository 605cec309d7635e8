"""An exchange's staff, and short ways to take a case of any procedure to each stage."""

from exchange.accounts.roles import Role
from exchange.board import services
from exchange.board.samples import complete_with_placeholders
from tests import people


class Office:
    def __init__(self, members=3):
        self.officer = people.user(Role.LISTING_OFFICER)
        self.board = [people.user(Role.BOARD_MEMBER) for _ in range(members)]

    def file(self, key, by, answers, about=None):
        """A submitted case, with its declarations made and placeholders attached."""
        case = services.open_case(key, by, answers, about=about)
        complete_with_placeholders(case, by)
        services.submit(case, by)
        return case

    def propose(self, case, outcome="granted", terms=None, **more):
        if case.state == "submitted" and outcome == "granted":
            services.complete(case, self.officer)
        return services.propose(case, self.officer, outcome, terms or {}, **more)

    def resolve(self, case, outcome="granted", terms=None, **more):
        """Draft a resolution and vote it through."""
        proposal = self.propose(case, outcome, terms, **more)
        votes = (services.vote(proposal, member, "for") for member in self.board)
        return next(filter(None, votes))
