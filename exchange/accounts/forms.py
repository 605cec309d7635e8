from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django_countries import countries

from exchange.accounts.roles import DUTIES, ENTERED, Kind, Role

MAX_PASSWORD_CHARACTERS = 256


def _full_name() -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "name"})
    return forms.CharField(label=_("Your full name"), max_length=150, widget=widget)


def _new_password() -> forms.CharField:
    return forms.CharField(
        label=_("Password"),
        help_text=_("At least 12 characters. A few unrelated words work well."),
        max_length=MAX_PASSWORD_CHARACTERS,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )


class OrganisationForm(forms.Form):
    name = forms.CharField(label=_("Registered name"), max_length=200)
    lei = forms.CharField(
        label=_("LEI"), max_length=40, help_text=_("The 20-character Legal Entity Identifier.")
    )
    country = forms.ChoiceField(label=_("Country"), choices=lambda: list(countries), initial="PL")
    address = forms.CharField(label=_("Registered address"), max_length=300, required=False)


class NewOrganisationForm(OrganisationForm):
    kind = forms.ChoiceField(
        label=_("Kind"),
        choices=[(kind.value, kind.label) for kind in ENTERED],
        initial=Kind.MEMBER,
        widget=forms.RadioSelect,
    )
    lei = forms.CharField(
        label=_("LEI"),
        max_length=40,
        required=False,
        help_text=_("The 20-character Legal Entity Identifier. Only an authority may lack one."),
    )
    field_order = ["kind"]


class SignUpForm(OrganisationForm):
    full_name = _full_name()
    email = forms.EmailField(label=_("Work e-mail address"), max_length=254)
    password = _new_password()


class JoinForm(forms.Form):
    name = _full_name()
    password = _new_password()


class ProfileForm(forms.Form):
    name = _full_name()


class RolesForm(forms.Form):
    """Offers only the roles that the person filling it in may grant."""

    roles = forms.MultipleChoiceField(
        label=_("Roles"), required=False, widget=forms.CheckboxSelectMultiple
    )

    def __init__(self, grantable: Iterable[Role], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["roles"].choices = [  # type: ignore[attr-defined]
            (role.value, format_html("<span>{} <small>{}</small></span>", role.label, DUTIES[role]))
            for role in grantable
        ]


class InvitationForm(RolesForm):
    email = forms.EmailField(label=_("E-mail address"), max_length=254)
    field_order = ["email"]


class DeclineForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason"),
        help_text=_("The person who registered receives it by e-mail."),
        max_length=2000,
        widget=forms.Textarea({"rows": 4}),
    )


class KeyForm(forms.Form):
    name = forms.CharField(
        label=_("Name"), max_length=80, help_text=_("Which program will use the key.")
    )
