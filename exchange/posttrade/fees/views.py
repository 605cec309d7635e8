from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from exchange import clock
from exchange.accounts.access import public, role_required, user_of
from exchange.accounts.models import Organisation, User
from exchange.accounts.roles import Kind
from exchange.posttrade.fees import accounts, billing, documents
from exchange.posttrade.fees.accounts import BOOKKEEPERS, PAYERS, READERS
from exchange.posttrade.fees.schedule import Schedule, market_titles
from exchange.posttrade.fees.searches import InvoiceSearch
from exchange.posttrade.models import BillingState, Invoice, InvoiceCurrency
from exchange.web.forms import DateField, IntegerField, refusals_on
from exchange.web.pagination import page_of


class DayForm(forms.Form):
    day = DateField(label=_("In force on"), required=False)


class PaymentForm(forms.Form):
    paid_on = DateField(label=_("Settled on"), initial=clock.today)


class PayerForm(forms.Form):
    payer = forms.ModelChoiceField(Organisation.objects.none(), label=_("Member or issuer"))

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(request.GET or None)
        self.fields["payer"].queryset = accounts.payers_for(user_of(request))  # type: ignore[attr-defined]


class AccountForm(forms.Form):
    currency = forms.ChoiceField(
        label=_("Currency of future invoices"),
        choices=InvoiceCurrency,
        widget=forms.RadioSelect,
        help_text=_("Fees are set in złoty. For euro, NBP's average rate is lowered by 2%."),
    )
    member_elsewhere = forms.BooleanField(
        label=_("It may also trade on another market that BondSpot runs"),
        required=False,
        help_text=_("It then pays no membership fee, from the next one charged."),
    )
    shared_terminals = IntegerField(
        label=_("Further terminals that also serve BondSpot's regulated market"),
        min_value=0,
        max_value=accounts.MAX_SHARED_TERMINALS,
        help_text=_("They are free, from the next fee charged."),
    )


@public
def schedule(request: HttpRequest) -> HttpResponse:
    asked = DayForm(request.GET)
    day = (asked.is_valid() and asked.cleaned_data["day"]) or clock.today()
    fees, waivers = Schedule(), accounts.waivers_of(None).filter(last_day__gte=day)
    markets = [
        {
            "title": title,
            "tariffs": fees.in_force(key, day),
            "coming": fees.after(key, day),
            "waivers": [each for each in waivers if each.market == key],
        }
        for key, title in market_titles().items()
    ]
    priced = [each for each in markets if each["tariffs"] or each["coming"]]
    free = [each["title"] for each in markets if each not in priced]
    context = {"filters": asked, "day": day, "markets": priced, "free": free}
    return render(request, "posttrade/fees/schedule.html", context)


@role_required(*READERS)
def invoices(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    search = InvoiceSearch(request.GET, accounts.invoices_for(user))
    context = {
        "filters": search.form,
        "page": page_of(request, search.qs),
        "keeps_books": user.has_role(*BOOKKEEPERS),
        "pays": user.has_role(*PAYERS),
        "billing": BillingState.read() if user.is_exchange_staff else None,
    }
    return render(request, "posttrade/fees/invoices.html", context)


@role_required(*READERS)
def invoice(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    form = PaymentForm() if user.has_role(*BOOKKEEPERS) else None
    return _show(request, _invoice(user, pk), form)


@role_required(*BOOKKEEPERS)
@require_POST
def payment(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    found, form = _invoice(user, pk), PaymentForm(request.POST)
    if "unpaid" in request.POST:
        accounts.record_payment(found, user, None)
        return redirect(found)
    if form.is_valid():
        with refusals_on(form):
            accounts.record_payment(found, user, form.cleaned_data["paid_on"])
            return redirect(found)
    return _show(request, found, form)


@role_required(*READERS)
def invoice_pdf(request: HttpRequest, pk: int) -> HttpResponseBase:
    return documents.as_pdf(_invoice(user_of(request), pk))


@role_required(*READERS)
def invoice_charges(request: HttpRequest, pk: int) -> HttpResponseBase:
    return documents.charges(_invoice(user_of(request), pk), request.GET.get("file_type", "xlsx"))


@role_required(*BOOKKEEPERS)
@require_POST
def bill(request: HttpRequest) -> HttpResponse:
    count = len(billing.run(user_of(request)).invoices)
    issued = ngettext("%d invoice was issued.", "%d invoices were issued.", count) % count
    messages.success(request, issued if count else _("No invoice was ready to be issued."))
    return redirect("posttrade:invoices")


@role_required(*BOOKKEEPERS)
def choose_account(request: HttpRequest) -> HttpResponse:
    form = PayerForm(request)
    if form.is_valid():
        return redirect("posttrade:fee-account", form.cleaned_data["payer"].pk)
    return render(request, "posttrade/fees/choose_account.html", {"form": form})


@role_required(*BOOKKEEPERS, *PAYERS)
def account(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    payer = get_object_or_404(accounts.payers_for(user), pk=pk)
    present = accounts.of(payer)
    form = AccountForm(request.POST or None, initial=vars(present))
    if not (user.is_exchange_staff and payer.kind == Kind.MEMBER):
        form.fields = {"currency": form.fields["currency"]}
    if form.is_valid():
        accounts.change(payer, user, **form.cleaned_data)
        messages.success(request, _("Saved. Invoices already issued stay as they are."))
        return redirect("posttrade:fee-account", pk)
    titles = market_titles()
    waivers = [(each, titles[each.market]) for each in accounts.waivers_of(payer)]
    context = {"payer": payer, "account": present, "form": form, "waivers": waivers}
    return render(request, "posttrade/fees/account.html", context)


def _invoice(user: User, pk: int) -> Invoice:
    return get_object_or_404(accounts.invoices_for(user), pk=pk)


def _show(request: HttpRequest, found: Invoice, form: PaymentForm | None) -> HttpResponse:
    page = page_of(request, found.charges.exclude(trade_number=None))
    context = {"invoice": found, "page": page, "form": form}
    return render(request, "posttrade/fees/invoice.html", context)
