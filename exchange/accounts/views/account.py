"""A person's own account and API keys."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from exchange.accounts import access, authority, keys, mail, people, registration
from exchange.accounts.forms import KeyForm, ProfileForm
from exchange.accounts.signing_in import count_attempt
from exchange.web.forms import refusals_on


@access.signed_in
def profile(request: HttpRequest) -> HttpResponse:
    person = access.user_of(request)
    form = ProfileForm(request.POST or None, initial={"name": person.name})
    if form.is_valid():
        people.rename(person, form.cleaned_data["name"])
        messages.success(request, _("Your name is saved."))
        return redirect("accounts:profile")
    context = {
        "form": form,
        "has_second_factor": people.has_second_factor(person),
        "should_confirm": mail.is_delivered() and not person.email_confirmed,
    }
    return render(request, "accounts/profile.html", context)


@access.signed_in
@require_POST
def sign_out_elsewhere(request: HttpRequest) -> HttpResponse:
    person = access.user_of(request)
    people.sign_out_everywhere(person)
    update_session_auth_hash(request, person)
    messages.success(request, _("You are signed out of every other browser."))
    return redirect("accounts:profile")


@access.signed_in
@require_POST
def resend_confirmation(request: HttpRequest) -> HttpResponse:
    count_attempt(request, "resend_confirmation")
    registration.send_confirmation(access.user_of(request))
    messages.success(request, _("The link is on its way."))
    return redirect("accounts:profile")


@access.signed_in
def confirm_email(request: HttpRequest, code: str) -> HttpResponse:
    registration.confirm_email(access.user_of(request), code)
    messages.success(request, _("Your e-mail address is confirmed."))
    return redirect("home")


@access.signed_in
@never_cache
def own_keys(request: HttpRequest) -> HttpResponse:
    person = access.user_of(request)
    form, secret = KeyForm(request.POST or None), ""
    if form.is_valid():
        with refusals_on(form):
            _key, secret = keys.issue(person, form.cleaned_data["name"])
            form = KeyForm()
    context = {
        "form": form,
        "secret": secret,
        "keys": person.api_keys.filter(revoked_at=None),
        "example_url": request.build_absolute_uri("/api/v1/me/"),
    }
    return render(request, "accounts/keys.html", context)


@access.signed_in
@require_POST
def revoke_key(request: HttpRequest, pk: int) -> HttpResponse:
    actor = access.user_of(request)
    key = get_object_or_404(authority.revocable_keys(actor), pk=pk)
    keys.revoke(key, by=actor)
    messages.success(request, _("The key “%(name)s” is revoked.") % {"name": key.name})
    return redirect("accounts:keys") if key.user == actor else redirect(key.user)
