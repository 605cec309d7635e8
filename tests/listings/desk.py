"""Short ways to take listing cases to each stage."""

from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property

from django.conf import settings

from exchange import clock
from exchange.accounts.roles import Kind as Party
from exchange.accounts.roles import Role
from exchange.board import services
from exchange.board.samples import complete_with_placeholders
from exchange.board.services import effects
from exchange.rulebook import money
from exchange.trading import instruments, interest
from exchange.trading.models import Accrual, Decision, Instrument
from listings import applications, rates, samples
from listings.scope import Scope
from tests import people
from tests.board.office import Office
from tests.members.firm import Firm

SHARES = ("both", "main", "shares")
BONDS = ("introduction", "catalyst", "corporate_debt")


class Desk(Office):
    def __init__(self, set_clock):
        super().__init__()
        self.set_clock = set_clock
        self.issuer = people.user(Role.ISSUER_ADMIN)

    @cached_property
    def treasury(self):
        state = people.organisation(Party.ISSUER, lei=settings.STATE_TREASURY_LEI)
        return people.user(Role.ISSUER_STAFF, of=state)

    def draft(self, purpose, market, kind, *, number=1, by=None, **answers):
        scope = Scope.of({"purpose": purpose, "market": market, "kind": kind})
        by = by or (self.treasury if kind == "treasury_debt" else self.issuer)
        return applications.start(by, scope, samples.answers(scope, number) | answers)

    def findings(self, *scope, **answers):
        return {
            each.key: each for each in services.checklist(self.draft(*scope, **answers)).findings
        }

    def apply(self, *scope, **answers):
        case = self.draft(*scope, **{"document_required": False, **answers})
        complete_with_placeholders(case, case.opened_by)
        services.submit(case, case.opened_by)
        return case

    def grant(self, *scope, terms=None, **answers):
        return self.resolve(self.apply(*scope, **answers), terms=terms).case

    def meet_conditions(self, case, market_maker=True):
        for condition, met in effects.conditions(case):
            if not met and condition.holds is None:
                services.confirm_condition(case, self.officer, condition.key)
            elif not met and condition.key == "market_maker" and market_maker:
                Firm(self).make_market(case.answers["isin"], case.answers["market"], row="etf")
                services.sweep()
                case.refresh_from_db()
            elif not met and condition.key == "interest_table":
                self.publish_interest(case)

    def publish_interest(self, case):
        """A year of a bond that pays no interest."""
        days = (clock.today() + timedelta(days=count) for count in range(366))
        accruals = [Accrual(day, 0, money.parse(case.answers["par"])) for day in days]
        interest.table_of(case.answers["isin"], accruals).save()
        services.sweep()
        case.refresh_from_db()

    def introduce(self, *scope, **answers):
        case = self.grant(*scope, **answers)
        self.meet_conditions(case)
        return Instrument.objects.listed().get(isin=case.answers["isin"], market=scope[1])

    def listed(self, class_key="main.shares", number=900, **facts):
        """An instrument that was listed before the test begins."""
        facts = {"issuer": self.issuer.organisation, "reference": 600_000, **facts}
        return instruments.list_instrument(
            symbol=f"OLD{number}",
            isin=samples.fictional_isin(number),
            name="Old",
            class_key=class_key,
            **facts,
        )

    def rate(self, day, currency, rate):
        rates.record([rates.Quote(date.fromisoformat(day), currency, Decimal(rate))], None)

    def wake(self, day, at="00:01"):
        """Move to a day and let the sweep catch up."""
        self.set_clock(f"{day}T{at}")
        services.sweep()


def told_to_engine():
    """The kinds of command sent about instruments since their listing."""
    sent = Decision.objects.exclude(action__in=["calendar", "list"])
    return list(sent.values_list("action", flat=True))
