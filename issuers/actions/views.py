import django_filters
from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from exchange.accounts.access import has_role, public, role_required, user_of
from exchange.accounts.roles import ISSUER_ROLES, Role
from exchange.accounts.searches import TextSearch
from exchange.board import access
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of
from issuers.actions import aftermath, carrying_out, kinds, outlook
from issuers.models import ActionKind, ActionState, CorporateAction


class ActionSearch(django_filters.FilterSet):  # type: ignore[misc]
    q = TextSearch("instrument__symbol", "instrument__name", "instrument__isin")
    kind = django_filters.ChoiceFilter(
        label=_("Kind"), choices=ActionKind.choices, empty_label=_("All")
    )
    state = django_filters.ChoiceFilter(
        label=_("State"), choices=ActionState.choices, empty_label=_("All")
    )


class WaiverForm(forms.Form):
    steps = forms.MultipleChoiceField(
        label=_("Steps to waive"),
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Waive them all to call the action off."),
    )
    reason = forms.CharField(label=_("Reason"), max_length=1_000, help_text=_("It is published."))


@public
def calendar(request: HttpRequest) -> HttpResponse:
    search = ActionSearch(request.GET, CorporateAction.objects.with_details())
    page = page_of(request, search.qs)
    context = {
        "filters": search.form,
        "page": page,
        "rows": [(each, outlook.terms_in_words(each)) for each in page],
        "notifies": has_role(request.user, *ISSUER_ROLES, Role.LISTING_OFFICER),
    }
    return render(request, "issuers/actions/calendar.html", context)


@public
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    action = get_object_or_404(CorporateAction.objects.with_details(), pk=pk)
    is_officer = has_role(request.user, Role.LISTING_OFFICER)
    context = {
        "action": action,
        "terms": outlook.terms_in_words(action),
        "treatment": kinds.TREATMENTS[action.kind],
        "rule": kinds.rule(action.kind, action.instrument),
        "expected": outlook.of(action) if action.state == ActionState.SCHEDULED else None,
        "conversion": outlook.conversion(action) if outlook.is_foreign(action) else None,
        "may_waive": is_officer and carrying_out.can_change(action),
        "may_release": is_officer and action.awaits_new_shares,
    }
    if request.user.is_authenticated:
        readable = access.cases_for(user_of(request))
        context["case"] = readable.filter(pk=action.resolution.case_id).first()
    return render(request, "issuers/actions/action.html", context)


@role_required(Role.LISTING_OFFICER)
def waive(request: HttpRequest, pk: int) -> HttpResponse:
    action = get_object_or_404(CorporateAction, pk=pk)
    form = WaiverForm(request.POST or None)
    left = [each for each in kinds.steps(action.kind) if each not in action.waived]
    form.fields["steps"].choices = [(each.value, each.label) for each in left]  # type: ignore[attr-defined]
    if form.is_valid():
        with refusals_on(form):
            carrying_out.waive(action, user_of(request), **form.cleaned_data)
            messages.success(request, _("The waiver is published."))
            return redirect(action)
    context = {"case": action, "step": {"label": _("Waive")}, "form": form}
    return render(request, "board/step.html", context)


@require_POST
@role_required(Role.LISTING_OFFICER)
def new_shares_listed(request: HttpRequest, pk: int) -> HttpResponse:
    action = get_object_or_404(CorporateAction, pk=pk)
    aftermath.note_new_shares(action, user_of(request))
    return redirect(action)
