"""An exchange whose trades are put straight into the tables, and short ways to bill them."""

from datetime import date
from decimal import Decimal
from itertools import count

from exchange import clock
from exchange.accounts.roles import Role
from exchange.posttrade.fees import accounts, billing
from exchange.rulebook import money
from exchange.trading import instruments
from exchange.trading.demo import fictional_isin
from exchange.trading.models import Order, Trade
from listings import rates
from tests import people
from tests.board.office import Office
from tests.members.firm import Firm


def totals(invoices, of=None):
    """The title and total of each invoice, or of each that one firm or person's firm got."""
    chosen = [each for each in invoices if of is None or each.organisation == of.organisation]
    return [(each.title, money.to_text(each.total)) for each in chosen]


class Books:
    def __init__(self, set_clock):
        self.set_clock, self.office, self._numbers = set_clock, Office(), count(1)
        self.officer = self.office.officer
        self.issuer = people.user(Role.ISSUER_ADMIN)

    def on(self, day):
        self.set_clock(f"{day}T10:00")
        return self

    def bill(self, day=None):
        if day:
            self.on(day)
        return billing.run().invoices

    def firm(self, *, exempt=True):
        """An exempt firm pays no membership fee, so that its other fees stand alone."""
        firm = Firm(self.office)
        self.record(firm, member_elsewhere=exempt)
        return firm

    def record(self, payer, **facts):
        accounts.change(payer.organisation, self.officer, **facts)

    def rate(self, day, zloty, currency="EUR"):
        rates.record([rates.Quote(date.fromisoformat(day), currency, Decimal(zloty))], None)

    def bond(self, symbol="BOND", nominal=400_000_000, market="bondspot", **facts):
        """Of par 1,000. Symbols that differ after a dot share their ISIN."""
        return instruments.list_instrument(
            symbol=symbol,
            isin=fictional_isin(symbol.partition(".")[0]),
            name=symbol,
            class_key=f"{market}.debt",
            reference=money.parse(100),
            par=money.parse(1_000),
            issued=nominal // 1_000,
            **facts,
        )

    def listed(self, *args, **facts):
        return self.bond(*args, issuer=self.issuer.organisation, **facts)

    def trade(self, bond, buyer, seller, value, kind="continuous", buys_for="own"):
        sides = {}
        for side, firm, account in (("buy", buyer, buys_for), ("sell", seller, "own")):
            order = self._order(bond, firm, side, account)
            sides |= {f"{side}_number": order.number, f"{side}_member": firm.code}
        return Trade.objects.create(
            number=next(self._numbers),
            instrument=bond,
            at_ms=clock.now_ms(),
            price=money.parse(100),
            qty=1,
            value=money.parse(value),
            kind=kind,
            **sides,
        )

    def cancel(self, trade):
        Trade.objects.filter(pk=trade.pk).update(cancelled_ms=clock.now_ms())

    def waive(self, payer, fees, percent, first_day, last_day, by=None):
        extent = {"percent": percent, "first_day": first_day, "last_day": last_day}
        answers = {"market": "bondspot", "fees": fees, "grounds": "Grounds.", **extent}
        about = payer.organisation if payer and not by else None
        case = self.office.file("fees.waiver", by or self.officer, answers, about)
        return self.office.resolve(case, terms=extent)

    def move_fees(self, market, start, **fees):
        figures = {f"{fee}_{name}": n for fee, given in fees.items() for name, n in given.items()}
        answers = {"market": market, "start": start, "fees": list(fees), "grounds": "Grounds."}
        return self.office.file("fees.schedule", self.officer, answers | figures)

    def _order(self, bond, firm, side, account):
        return Order.objects.create(
            number=next(self._numbers),
            instrument=bond,
            member=firm.code,
            accepted_ms=0,
            updated_ms=0,
            side=side,
            qty=1,
            account=account,
            all_or_none=False,
            electronic_access=False,
        )
