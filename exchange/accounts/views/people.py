"""Pages for those who manage people."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from exchange.accounts import access, audit, authority, invitations, people
from exchange.accounts.forms import InvitationForm, RolesForm
from exchange.accounts.models import AuditEntry, User
from exchange.accounts.roles import MANAGERS, Role, in_words
from exchange.accounts.searches import AuditSearch, PeopleSearch
from exchange.accounts.signing_in import count_attempt
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of

_HISTORY_SHOWN = 10


def _managed(request: HttpRequest, pk: int) -> User:
    managed = authority.managed_organisations(access.user_of(request))
    return get_object_or_404(User, pk=pk, organisation__in=managed)


@access.role_required(Role.ADMINISTRATOR)
def register(request: HttpRequest) -> HttpResponse:
    search = PeopleSearch(request.GET, authority.visible_people(access.user_of(request)))
    context = {"filters": search.form, "page": page_of(request, search.qs)}
    return render(request, "accounts/people.html", context)


@access.role_required(*MANAGERS)
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    actor, person = access.user_of(request), _managed(request, pk)
    grantable = authority.grantable_roles(actor, person.organisation)
    kept = person.roles - set(grantable)
    form = RolesForm(grantable, request.POST or None, initial={"roles": list(person.roles)})
    if form.is_valid():
        with refusals_on(form):
            people.set_roles(actor, person, {*kept, *form.cleaned_data["roles"]})
            messages.success(request, _("The roles of %(name)s are saved.") % {"name": person})
            return redirect(person.organisation)
    has_second_factor = people.has_second_factor(person)
    may_switch = authority.may_switch_access(actor, person)
    context = {
        "person": person,
        "form": form,
        "kept_roles": in_words(kept),
        "keys": person.api_keys.filter(revoked_at=None),
        "history": audit.history(person)[:_HISTORY_SHOWN],
        "has_second_factor": has_second_factor,
        "may_switch": may_switch,
        "may_unlock": has_second_factor and may_switch and actor.has_role(Role.ADMINISTRATOR),
    }
    return render(request, "accounts/person.html", context)


@access.role_required(*MANAGERS)
@require_POST
def deactivate(request: HttpRequest, pk: int) -> HttpResponse:
    person = _managed(request, pk)
    people.deactivate(access.user_of(request), person)
    messages.success(request, _("%(name)s is deactivated.") % {"name": person})
    return redirect(person)


@access.role_required(*MANAGERS)
@require_POST
def reactivate(request: HttpRequest, pk: int) -> HttpResponse:
    person = _managed(request, pk)
    people.reactivate(access.user_of(request), person)
    messages.success(request, _("%(name)s is active again.") % {"name": person})
    return redirect(person)


@access.role_required(Role.ADMINISTRATOR)
@require_POST
def remove_second_factor(request: HttpRequest, pk: int) -> HttpResponse:
    person = _managed(request, pk)
    people.remove_second_factor(access.user_of(request), person)
    messages.success(request, _("%(name)s can sign in with a password alone.") % {"name": person})
    return redirect(person)


@access.role_required(*MANAGERS)
@never_cache
def invite(request: HttpRequest, pk: int) -> HttpResponse:
    actor = access.user_of(request)
    organisation = get_object_or_404(authority.managed_organisations(actor), pk=pk)
    grantable = authority.grantable_roles(actor, organisation)
    suggested = grantable if len(grantable) == 1 else request.GET.getlist("roles")
    form = InvitationForm(grantable, request.POST or None, initial={"roles": suggested})
    if form.is_valid():
        with refusals_on(form):
            count_attempt(request, "invite")
            invitation, link = invitations.invite(actor, organisation, **form.cleaned_data)
            if link:
                context = {"organisation": organisation, "invitation": invitation, "link": link}
                return render(request, "accounts/invite.html", context)
            messages.success(request, _("%(email)s is invited.") % {"email": invitation.email})
            return redirect(organisation)
    return render(request, "accounts/invite.html", {"organisation": organisation, "form": form})


@access.role_required(*MANAGERS)
@require_POST
def withdraw_invitation(request: HttpRequest, pk: int) -> HttpResponse:
    actor = access.user_of(request)
    invitation = get_object_or_404(authority.open_invitations(actor), pk=pk)
    invitations.withdraw(actor, invitation)
    messages.success(request, _("The invitation is withdrawn."))
    return redirect(invitation.organisation)


@access.role_required(Role.ADMINISTRATOR)
def audit_trail(request: HttpRequest) -> HttpResponse:
    search = AuditSearch(request.GET, AuditEntry.objects.select_related("actor", "organisation"))
    context = {"filters": search.form, "page": page_of(request, search.qs)}
    return render(request, "accounts/audit.html", context)
