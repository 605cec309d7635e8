"""Putting charges on invoices, in złoty or in euro (BondSpot Rules Annex 4 § 4)."""

from collections.abc import Iterator
from datetime import date
from typing import Any, Final

from django.db.models import Count, Max, Min, Sum
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from exchange.accounts import audit
from exchange.accounts.models import Organisation, User
from exchange.accounts.roles import Kind
from exchange.board import notices
from exchange.board.time_limits import days
from exchange.posttrade.fees import accounts, currencies
from exchange.posttrade.fees.kinds import TRADING_FEES, Cycle
from exchange.posttrade.fees.ledger import Ledger, rounded, sentences
from exchange.posttrade.fees.periods import Period
from exchange.posttrade.models import Charge, Invoice, InvoiceCurrency
from exchange.posttrade.models.fees import ChargeQuerySet
from exchange.rulebook import money
from exchange.web import figures

TIME_TO_PAY: Final = days(14, "BondSpot Rules Annex 4 § 4(4)")
Line = dict[str, Any]


def issue_due(ledger: Ledger, by: User | None, trades_before: date) -> Iterator[Invoice]:
    """One invoice for each payer and heading, oldest first. Corrections join the next one.

    Trades from `trades_before` on are left, as another run may be halfway through their month.
    """
    waiting = Charge.objects.uninvoiced()
    due = waiting.filter(invoice_from__lte=ledger.today).exclude(
        fee__in=TRADING_FEES, corrects=None, arose_on__gte=trades_before
    )
    batches = due.values("organisation", "heading").annotate(
        since=Min("arose_on"), corrections=Count("corrects"), first=Min("pk")
    )
    for batch in sorted(batches, key=lambda b: (b["corrections"] > 0, b["since"], b["first"])):
        payer = Organisation.objects.get(pk=batch["organisation"])
        own = waiting.filter(organisation=payer)
        # A correction never goes out before the charge that it corrects.
        others = own.filter(corrects=None).exclude(heading=batch["heading"])
        charges = own.exclude(key__in=others.values("key"))
        if invoice := _issue(ledger, payer, batch["heading"], charges):
            _announce(invoice, by)
            yield invoice


def _issue(
    ledger: Ledger, payer: Organisation, title: str, charges: ChargeQuerySet
) -> Invoice | None:
    currency, lines = accounts.of(payer).currency, []
    for group in _grouped(charges):
        line = _line(group)
        if currency == InvoiceCurrency.EUR and not _convert(ledger, line, group):
            return None
        lines.append(line)
    if not lines:
        return None
    year = ledger.today.year
    last = Invoice.objects.filter(year=year).aggregate(last=Max("serial", default=0))["last"]
    invoice = Invoice(
        organisation=payer,
        year=year,
        serial=last + 1,
        title=title,
        issued_on=ledger.today,
        due_on=TIME_TO_PAY.after(ledger.today),
        seller=_party(Organisation.objects.filter(kind=Kind.EXCHANGE).first()),
        buyer=_party(payer),
        lines=lines,
        currency=currency,
        total=sum(line["amount"] for line in lines),
        total_pln=sum(line["amount_pln"] for line in lines),
    )
    invoice.save()
    charges.update(invoice=invoice)
    return invoice


def _grouped(charges: ChargeQuerySet) -> list[dict[str, Any]]:
    groups = charges.values("market", "fee", "text", "working", "source").annotate(
        total=Sum("amount"),
        value=Sum("basis"),
        count=Count("pk"),
        corrections=Count("corrects"),
        since=Min("arose_on"),
        first=Min("pk"),
    )
    return sorted(map(dict, groups), key=lambda group: (group["corrections"] > 0, group["first"]))


def _line(group: dict[str, Any]) -> Line:
    trades = ""
    if group["fee"] in TRADING_FEES:
        trades = ngettext(
            "%(count)d trade worth %(value)s", "%(count)d trades worth %(value)s", group["count"]
        ) % {"count": group["count"], "value": figures.price(int(group["value"]), "PLN")}
    return {
        **{name: group[name] for name in ("market", "fee", "text", "source")},
        "working": sentences(trades, group["working"]),
        "amount_pln": int(group["total"]),
        "amount": int(group["total"]),
    }


def _convert(ledger: Ledger, line: Line, group: dict[str, Any]) -> bool:
    """Fees on trades take the rate of their month's end, and others that of the invoice's eve."""
    if group["fee"] in TRADING_FEES:
        rate = ledger.rates.up_to("EUR", Period.of(group["since"], Cycle.MONTHLY).last_day)
    else:
        rate = ledger.rates.on_the_eve("EUR")
    if rate is None:
        return False
    line["amount"] = rounded(currencies.in_euro(money.to_decimal(line["amount_pln"]), rate))
    about = {"rate": rate, "margin": currencies.EURO_MARGIN_PERCENT}
    line["working"] = sentences(line["working"], _("In %(rate)s, less %(margin)d%%") % about)
    return True


def _party(organisation: Organisation | None) -> dict[str, str]:
    names = ("name", "address", "country", "lei")
    return {name: getattr(organisation, name, "") for name in names}


def _announce(invoice: Invoice, by: User | None) -> None:
    about = {
        "invoice": invoice,
        "title": invoice.title,
        "total": figures.price(abs(invoice.total), invoice.currency),
        "day": localize(invoice.due_on),
    }
    title = _("%(invoice)s: %(title)s") % about
    body = _("Pay %(total)s by %(day)s.") if invoice.total > 0 else _("You are owed %(total)s.")
    audit.record(by, "invoice.issued", title, subject=invoice, organisation=invoice.organisation)
    people = User.objects.with_role(*accounts.PAYERS).filter(organisation=invoice.organisation)
    notices.notify(people, title, body % about, link=invoice.get_absolute_url())
