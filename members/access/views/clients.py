from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Exists, OuterRef, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from exchange.accounts.access import role_required, user_of
from exchange.accounts.roles import Role
from exchange.board import access as cases
from exchange.board import services
from exchange.board.models import Case
from exchange.board.vocabulary import PENDING, State
from exchange.trading.models import Client, Stop
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of
from members import audience
from members.access import fields, oversight, reviews
from members.access.direct_access import DirectAccess
from members.access.sponsored_access import SponsoredAccess
from members.models.access import ClientFile


class EndForm(forms.Form):
    reason = forms.CharField(label=gettext_lazy("Reason"), max_length=500)


class ReviewForm(forms.Form):
    year = forms.IntegerField(min_value=2000, max_value=2100)


def _client(request: HttpRequest, pk: int) -> Client:
    return get_object_or_404(oversight.clients_for(user_of(request)), pk=pk)


@role_required(*audience.SUPERVISORS)
def index(request: HttpRequest) -> HttpResponse:
    viewer = user_of(request)
    filings = cases.cases_for(viewer).filter(
        procedure_key__in=(DirectAccess.key, SponsoredAccess.key), state__in=(State.DRAFT, *PENDING)
    )
    covers = Q(client=OuterRef("pk")) | Q(participant=OuterRef("participant"), client=None)
    stops = Stop.objects.in_force().filter(covers, broker=None)
    context = {
        "page": page_of(request, oversight.clients_for(viewer).annotate(stopped=Exists(stops))),
        "filings": filings.select_related("organisation")[:50],
        "supervises": viewer.has_role(Role.SUPERVISING_BROKER),
    }
    return render(request, "members/access/clients.html", context)


@role_required(*audience.SUPERVISORS, Role.CLIENT_BROKER)
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    viewer, client = user_of(request), _client(request, pk)
    file = ClientFile.objects.filter(client=client).select_related("case").first()
    supervises = viewer.has_role(Role.SUPERVISING_BROKER)
    context = {
        "client": client,
        "allowance": oversight.allowances(client.participant, [client])[0],
        "markets": fields.in_words(client.markets, fields.markets()),
        "kinds": fields.in_words(client.kinds, fields.KINDS),
        "case": file.case if file and cases.cases_for(viewer).contains(file.case) else None,
        "brokers": _brokers(client, file.case if file else None),
        "reviews": client.reviews.select_related("case"),
        "owed": reviews.owed(Client.objects.filter(pk=pk)),
        "supervises": supervises,
        "manages": supervises and not client.ended_on,
    }
    return render(request, "members/access/client.html", context)


@role_required(Role.SUPERVISING_BROKER)
def end(request: HttpRequest, pk: int) -> HttpResponse:
    client, form = _client(request, pk), EndForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            oversight.end_access(user_of(request), client, form.cleaned_data["reason"])
            messages.success(request, _("The access has ended."))
            return redirect("members:client", pk)
    return render(request, "members/access/end_client.html", {"client": client, "form": form})


@role_required(Role.SUPERVISING_BROKER)
@require_POST
def regulation_s(request: HttpRequest, pk: int) -> HttpResponse:
    declared = request.POST.get("declared") == "yes"
    oversight.set_regulation_s(user_of(request), _client(request, pk), declared)
    return redirect("members:client", pk)


@role_required(Role.SUPERVISING_BROKER)
@require_POST
def start_review(request: HttpRequest, pk: int) -> HttpResponse:
    form = ReviewForm(request.POST)
    answers = {"client": _client(request, pk).pk, **(form.cleaned_data if form.is_valid() else {})}
    case = services.open_case(reviews.YearlyReview.key, user_of(request), answers)
    return redirect("board:edit", case.pk)


def _brokers(client: Client, case: Case | None) -> list[dict[str, Any]]:
    """The client's people, and those whom the application named and who have not joined yet."""
    if client.organisation is None:
        return []
    named = {row["email"].lower(): row["name"] for row in case.answers["brokers"]} if case else {}
    people = list(client.organisation.people.all())
    open_invitations = client.organisation.invitations.filter(closed_at=None)
    invited = set(open_invitations.values_list("email", flat=True))
    waiting = (named.keys() | invited) - {person.email for person in people}
    return [
        *({"name": each.name, "email": each.email, "person": each} for each in people),
        *({"name": named.get(e, ""), "email": e, "invited": e in invited} for e in sorted(waiting)),
    ]
