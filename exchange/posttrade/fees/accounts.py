"""Payers: who sees their invoices, how they are billed, and what they have paid."""

from datetime import date
from typing import Any, Final

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import access, audit
from exchange.accounts.models import Organisation, User
from exchange.accounts.roles import ISSUER_ROLES, MEMBER_ROLES, STAFF_ROLES, Kind, Role
from exchange.posttrade.models import BillingState, FeeAccount, FeeWaiver, Invoice, InvoicePayment
from exchange.refusal import Forbidden, Refusal

PAYERS: Final = (Role.SUPERVISING_BROKER, Role.ISSUER_ADMIN)
"""Who is sent an organisation's invoices, and speaks for it about them."""
BOOKKEEPERS: Final = (Role.LISTING_OFFICER, Role.ADMINISTRATOR)
READERS: Final = (*STAFF_ROLES, *MEMBER_ROLES, *ISSUER_ROLES)
MAX_SHARED_TERMINALS: Final = 1_000


def invoices_for(user: User) -> QuerySet[Invoice]:
    invoices: QuerySet[Invoice] = Invoice.objects.select_related("payment")
    return invoices if user.is_exchange_staff else invoices.filter(organisation=user.organisation)


def unpaid(invoices: QuerySet[Invoice]) -> QuerySet[Invoice]:
    return invoices.filter(payment=None, total__gt=0)


def payers_for(user: User) -> QuerySet[Organisation]:
    payers = Organisation.objects.filter(kind__in=(Kind.MEMBER, Kind.ISSUER))
    payers = payers.select_related("fee_account")
    return payers if user.is_exchange_staff else payers.filter(pk=user.organisation_id)


def of(payer: Organisation) -> FeeAccount:
    """Unsaved while nothing has been recorded."""
    return getattr(payer, "fee_account", None) or FeeAccount(organisation=payer)


def waivers_of(payer: Organisation | None) -> QuerySet[FeeWaiver]:
    """The payer's own and those for everybody, latest first."""
    found = FeeWaiver.objects.filter(Q(organisation=None) | Q(organisation=payer))
    return found.select_related("resolution").order_by("-pk")


@transaction.atomic
def change(payer: Organisation, by: User, **facts: Any) -> FeeAccount:
    """A payer chooses its currency. The exchange records that too, and the grounds for relief."""
    if not by.has_role(*BOOKKEEPERS):
        access.require_role(by, *PAYERS)
        if by.organisation_id != payer.pk or facts.keys() - {"currency"}:
            raise Forbidden(_("You can change only the currency of your own invoices."))
    BillingState.locked()
    account = FeeAccount.objects.update_or_create(organisation=payer, defaults=facts)[0]
    summary = _("Changed how %s is billed.") % payer
    audit.record(by, "fees.account_changed", summary, subject=account, organisation=payer, **facts)
    return account


@transaction.atomic
def record_payment(invoice: Invoice, by: User, paid_on: date | None) -> None:
    """Record that an invoice was settled in full or, without a day, take that back."""
    access.require_role(by, *BOOKKEEPERS)
    if paid_on and paid_on > clock.today():
        raise Refusal("invalid_day", _("A payment cannot be dated in the future."), field="paid_on")
    BillingState.locked()
    InvoicePayment.objects.filter(invoice=invoice).delete()
    summary = _("%s is not settled.") % invoice
    if paid_on:
        InvoicePayment.objects.create(invoice_id=invoice.pk, paid_on=paid_on, recorded_by=by)
        about = {"invoice": invoice, "day": localize(paid_on)}
        summary = _("%(invoice)s was settled on %(day)s.") % about
    audit.record(by, "invoice.payment", summary, subject=invoice, organisation=invoice.organisation)
