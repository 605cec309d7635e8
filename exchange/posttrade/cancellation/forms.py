"""The application's form, and each later step with the form that feeds its service."""

from collections.abc import Callable
from typing import Final, NamedTuple

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.posttrade.cancellation import disputes, services
from exchange.posttrade.models import Cancellation
from exchange.web.forms import IntegerField

MAX_TEXT: Final = 5_000


def _text(label: StrOrPromise, *, required: bool = True, hint: StrOrPromise = "") -> forms.Field:
    widget = forms.Textarea({"rows": 3})
    return forms.CharField(
        label=label, required=required, help_text=hint, max_length=MAX_TEXT, widget=widget
    )


class ApplicationForm(forms.Form):
    mistake = forms.ChoiceField(
        label=_("The error"), choices=Cancellation.Mistake.choices, widget=forms.RadioSelect
    )
    client_statement = _text(_("Your sponsored client's statement of the error"))
    explanation = _text(
        _("How it came about"),
        required=False,
        hint=_("If time is short, apply now and explain afterwards. The regulator gets a copy."),
    )
    clearing_account = forms.CharField(label=_("Clearing account"), required=False, max_length=40)


class _Announcement(forms.Form):
    later_trades = forms.BooleanField(
        label=_("Include every later trade in this instrument"),
        required=False,
        help_text=_("They need more than half of their parties, with 90% of the volume."),
    )


class _Answer(forms.Form):
    consents = forms.TypedChoiceField(
        label=_("Your firm's answer"),
        choices=[
            ("yes", _("We consent to cancelling these trades")),
            ("no", _("We do not consent")),
        ],
        coerce=lambda answer: answer == "yes",
        widget=forms.RadioSelect,
    )
    remarks = _text(_("Remarks for the chair"), required=False)


class _Extension(forms.Form):
    minutes = IntegerField(
        label=_("Minutes to add"), min_value=1, max_value=services.MAX_EXTENSION_MINUTES
    )
    grounds = _text(_("Why"))


class _Refusal(forms.Form):
    grounds = _text(_("Reasons"), hint=_("The applicant reads them. They are not published."))


class _Question(forms.Form):
    text = _text(_("Your question"))


class _Explanation(forms.Form):
    text = _text(_("How the error came about"))


class _Statement(forms.Form):
    text = _text(_("Your statement"), hint=_("The other party and the exchange read it."))


class _Proposal(forms.Form):
    text = _text(_("The rules that apply, and the settlement that you propose"))
    hours = IntegerField(
        label=_("Hours to settle"),
        min_value=1,
        max_value=24,
        help_text=_("Never beyond 24 hours from the claim."),
    )


class Step(NamedTuple):
    button: StrOrPromise
    service: Callable[..., None]
    form: type[forms.Form] = forms.Form
    is_main: bool = False
    """The others are folded away until they are wanted."""
    confirm: StrOrPromise = ""


STEPS: Final = {
    "announce": Step(_("Announce and ask for consent"), services.announce, is_main=True),
    "answer": Step(_("Send the answer"), services.answer, _Answer, is_main=True),
    "cancel": Step(
        _("Cancel the trades"),
        services.cancel,
        is_main=True,
        confirm=_("Cancel these trades? This cannot be undone."),
    ),
    "explain": Step(_("Send the explanation"), services.explain, _Explanation, is_main=True),
    "extend": Step(_("Give more time"), services.extend, _Extension),
    "suspend": Step(_("Suspend trading"), services.suspend, confirm=_("Suspend trading now?")),
    "ask": Step(_("Ask the applicant"), services.ask, _Question),
    "refuse": Step(_("Refuse"), services.refuse, _Refusal),
    "withdraw": Step(_("Withdraw"), services.withdraw, confirm=_("Withdraw the application?")),
}
BONDSPOT_STEPS: Final = STEPS | {
    "announce": Step(_("Ask for consent"), services.announce, _Announcement, is_main=True)
}
DISPUTE_STEPS: Final = {
    "agree": Step(_("Agree to mediation"), disputes.agree, is_main=True),
    "accept": Step(_("Accept the proposal"), disputes.accept, is_main=True),
    "propose": Step(_("Send the proposal"), disputes.propose, _Proposal, is_main=True),
    "speak": Step(_("Send the statement"), disputes.speak, _Statement, is_main=True),
    "decline": Step(
        _("Decline to settle"), disputes.decline, confirm=_("Leave the dispute to the Board?")
    ),
}
