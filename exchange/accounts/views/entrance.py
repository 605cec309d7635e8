"""Pages for people who are not signed in yet."""

from typing import Any

from allauth.account.views import LoginView
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, logout
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from exchange.accounts import access, demo, invitations, mail, registration
from exchange.accounts.forms import JoinForm, SignUpForm
from exchange.accounts.models import User
from exchange.accounts.roles import Kind
from exchange.accounts.signing_in import count_attempt
from exchange.web.forms import refusals_on


class SignIn(LoginView):  # type: ignore[misc]
    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        accounts = demo.accounts() if settings.DEMO else {}
        return {**super().get_context_data(**kwargs), "demo_accounts": accounts}


@access.public
def reset_link_sent(request: HttpRequest) -> HttpResponse:
    context = {"has_mail_server": mail.is_delivered()}
    return render(request, "account/password_reset_done.html", context)


@access.public
def demo_roles(request: HttpRequest) -> HttpResponse:
    if not settings.DEMO:
        raise Http404
    if request.method != "POST":
        return render(request, "accounts/demo.html", {"demo_accounts": demo.accounts()})
    name = request.POST.get("account", "")
    if name not in demo.ACCOUNTS:
        raise Http404
    _start_session(request, get_object_or_404(User.objects.active(), email=demo.address_of(name)))
    onward = request.POST.get("next", "")
    is_own_page = onward.startswith("/") and url_has_allowed_host_and_scheme(onward, None)
    return redirect(onward if is_own_page and onward.isprintable() else "home")


@access.public
@sensitive_post_parameters("password")
def sign_up(request: HttpRequest, kind: str = Kind.ISSUER) -> HttpResponse:
    form = SignUpForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            count_attempt(request, "signup")
            _start_session(request, registration.sign_up(kind=kind, **form.cleaned_data))
            return redirect("home")
    return render(request, "accounts/sign_up.html", {"form": form, "kind": kind})


@access.public
@never_cache
@sensitive_post_parameters("password")
def join(request: HttpRequest, token: str) -> HttpResponse:
    invitation = invitations.find(token)
    form = JoinForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            count_attempt(request, "accept_invitation")
            _start_session(request, invitations.accept(token, **form.cleaned_data))
            messages.success(request, _("Your account is ready."))
            return redirect("home")
    return render(request, "accounts/join.html", {"form": form, "invitation": invitation})


def _start_session(request: HttpRequest, person: User) -> None:
    """Sign a person in. Whoever was signed in before is signed out, open sockets included."""
    if request.user.is_authenticated:
        logout(request)
    login(request, person)
