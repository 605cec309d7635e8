from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from exchange.accounts import access, audit, authority, organisations, registration
from exchange.accounts.forms import DeclineForm, NewOrganisationForm, OrganisationForm
from exchange.accounts.models import Organisation
from exchange.accounts.roles import VERIFIERS, WITHOUT_LEI, Role
from exchange.accounts.searches import OrganisationSearch
from exchange.refusal import Forbidden
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of

_HISTORY_SHOWN = 10


def _visible(request: HttpRequest, pk: int) -> Organisation:
    return get_object_or_404(authority.visible_organisations(access.user_of(request)), pk=pk)


@access.role_required(*VERIFIERS)
def register(request: HttpRequest) -> HttpResponse:
    viewer = access.user_of(request)
    search = OrganisationSearch(request.GET, authority.visible_organisations(viewer))
    context = {
        "filters": search.form,
        "page": page_of(request, search.qs),
        "may_enter": viewer.has_role(Role.ADMINISTRATOR),
    }
    return render(request, "accounts/organisations.html", context)


@access.signed_in
def detail(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    viewer = access.user_of(request)
    organisation = viewer.organisation if pk is None else _visible(request, pk)
    people = authority.visible_people(viewer).filter(organisation=organisation)
    manages, verifies = authority.manages(viewer, organisation), viewer.has_role(*VERIFIERS)
    is_own = organisation == viewer.organisation
    context = {
        "organisation": organisation,
        "page": page_of(request, people.order_by("-is_active", "name", "pk")),
        "invitations": authority.open_invitations(viewer).filter(organisation=organisation),
        "history": audit.history(organisation)[:_HISTORY_SHOWN] if manages or verifies else (),
        "is_own": is_own,
        "manages": manages,
        "may_edit": authority.may_edit(viewer, organisation),
        "may_verify": verifies and organisation.awaits_verification,
        "may_switch": viewer.has_role(Role.ADMINISTRATOR) and organisation.verified and not is_own,
    }
    return render(request, "accounts/organisation.html", context)


@access.role_required(Role.ADMINISTRATOR)
def enter(request: HttpRequest) -> HttpResponse:
    form = NewOrganisationForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            organisation = organisations.enter(access.user_of(request), **form.cleaned_data)
            message = _("%(name)s is entered. Now invite the person in charge of it.")
            messages.success(request, message % {"name": organisation})
            return redirect("accounts:invite", organisation.pk)
    context = {"form": form, "title": _("Enter an organisation"), "submit": _("Enter")}
    return render(request, "accounts/organisation_form.html", context)


@access.signed_in
def amend(request: HttpRequest, pk: int) -> HttpResponse:
    actor, organisation = access.user_of(request), _visible(request, pk)
    if not authority.may_edit(actor, organisation):
        raise Forbidden(_("Ask the exchange to change these details."))
    form = OrganisationForm(request.POST or None, initial=organisations.details_of(organisation))
    form.fields["lei"].required = organisation.kind not in WITHOUT_LEI
    if form.is_valid():
        with refusals_on(form):
            organisations.amend(actor, _visible(request, pk), **form.cleaned_data)
            messages.success(request, _("The details are saved."))
            return redirect(organisation)
    context = {
        "form": form,
        "organisation": organisation,
        "title": _("Change the details"),
        "submit": _("Save"),
    }
    return render(request, "accounts/organisation_form.html", context)


@access.role_required(*VERIFIERS)
@require_POST
def verify(request: HttpRequest, pk: int) -> HttpResponse:
    organisation = _visible(request, pk)
    checked = {name: request.POST.get(name, "") for name in ("name", "lei")}
    registration.verify(access.user_of(request), organisation, **checked)
    messages.success(request, _("%(name)s is verified.") % {"name": organisation})
    return redirect(organisation)


@access.role_required(*VERIFIERS)
def decline(request: HttpRequest, pk: int) -> HttpResponse:
    organisation = _visible(request, pk)
    form = DeclineForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            registration.decline(access.user_of(request), organisation, **form.cleaned_data)
            messages.success(request, _("The registration is declined."))
            return redirect(organisation)
    context = {
        "form": form,
        "organisation": organisation,
        "title": _("Decline the registration"),
        "submit": _("Decline"),
    }
    return render(request, "accounts/organisation_form.html", context)


@access.role_required(Role.ADMINISTRATOR)
@require_POST
def deactivate(request: HttpRequest, pk: int) -> HttpResponse:
    organisation = _visible(request, pk)
    organisations.deactivate(access.user_of(request), organisation)
    messages.success(request, _("%(name)s is deactivated.") % {"name": organisation})
    return redirect(organisation)


@access.role_required(Role.ADMINISTRATOR)
@require_POST
def reactivate(request: HttpRequest, pk: int) -> HttpResponse:
    organisation = _visible(request, pk)
    organisations.reactivate(access.user_of(request), organisation)
    messages.success(request, _("%(name)s is active again.") % {"name": organisation})
    return redirect(organisation)
