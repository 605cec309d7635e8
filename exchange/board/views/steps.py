"""The steps of a case that need only a short form, and which of them somebody can take now."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.accounts.access import signed_in, user_of
from exchange.accounts.models import User
from exchange.board import access, services
from exchange.board.entries import MAX_TEXT_CHARS
from exchange.board.models import Case
from exchange.board.services import drafts, effects, filing, reviews
from exchange.board.storage import MAX_FILE_BYTES
from exchange.board.vocabulary import State
from exchange.web.forms import DateField, refusals_on


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.Field):
    widget = FilesInput

    def to_python(self, value: Any) -> list[Any]:
        return list(value or [])


def _text(label: StrOrPromise) -> forms.Field:
    widget = forms.Textarea({"rows": 7})
    return forms.CharField(label=label, widget=widget, max_length=MAX_TEXT_CHARS)


def _remark(label: StrOrPromise) -> forms.Field:
    field = _text(label)
    field.required = False
    return field


def _files() -> forms.Field:
    hint = _("PDF, Word, Excel, PNG or JPEG, up to %d MB in all.") % (MAX_FILE_BYTES >> 20)
    return FilesField(label=_("Attachments"), required=False, help_text=hint)


def _request_fields(case: Case, *, hearing: bool = False) -> dict[str, forms.Field]:
    limit = (hearing and reviews.hearing_limit(case)) or reviews.USUAL_TIME_TO_ANSWER
    items, text = reviews.reviewable(case), _text(_("What the organisation is to answer"))
    deficient = [each for each in reviews.verdicts(case).values() if not each.accepted]
    text.initial = "\n".join(f"{items[each.key]['title']}: {each.note}" for each in deficient)
    last_day = DateField(label=_("Answer by"), initial=limit.after(clock.today()))
    return {"text": text, "answer_by": last_day, "files": _files()}


def _is_with_the_exchange(user: User, case: Case) -> bool:
    return access.is_handler(user, case) and case.state in reviews.WITH_THE_EXCHANGE


def _can_ask(user: User, case: Case) -> bool:
    return _is_with_the_exchange(user, case) and case.organisation_id is not None


@dataclass(frozen=True)
class Step:
    label: StrOrPromise
    lead: StrOrPromise
    fields: Callable[[Case], dict[str, forms.Field]]
    take: Callable[..., None]
    done: StrOrPromise
    offered: Callable[[User, Case], bool] = lambda user, case: False
    """Whether it is among the buttons at the top of the case. The service has the last word."""
    style: str = "outline-secondary"


STEPS = {
    "answer": Step(
        _("Answer"),
        _("Changes that you have made to the form are submitted along with this answer."),
        lambda case: {"text": _text(_("Your answer")), "files": _files()},
        services.answer,
        _("Your answer has been sent."),
        lambda user, case: (
            case.state == State.INFORMATION_REQUESTED and access.is_party(user, case)
        ),
        "primary",
    ),
    "reconsideration": Step(
        _("Ask for reconsideration"),
        _("The Board looks at the case again. Its second decision is final."),
        lambda case: {"text": _text(_("Why the decision should change")), "files": _files()},
        services.ask_to_reconsider,
        _("Your request has been sent."),
        lambda user, case: (
            case.state == State.OPEN_TO_RECONSIDERATION
            and not case.is_overdue
            and access.is_party(user, case)
        ),
        "primary",
    ),
    "request": Step(
        _("Request information"),
        _("The time to decide stops, and starts again in full when the answer arrives."),
        _request_fields,
        services.request_information,
        _("The request has been sent."),
        _can_ask,
    ),
    "hearing": Step(
        _("Invite comments"),
        _("The organisation can read the file, and speak before the Board decides against it."),
        partial(_request_fields, hearing=True),
        partial(services.request_information, hearing=True),
        _("The invitation has been sent."),
        lambda user, case: _can_ask(user, case) and reviews.hearing_limit(case) is not None,
    ),
    "opinion": Step(
        _("Record the Supervisory Board's opinion"),
        _("It goes into the file for the Board. The organisation does not see it."),
        lambda case: {"text": _text(_("Opinion")), "files": _files()},
        services.record_opinion,
        _("The opinion has been recorded."),
        lambda user, case: case.under_reconsideration and access.is_handler(user, case),
    ),
    "deadline": Step(
        _("Agree another deadline"),
        _("The time to decide can change only if the applicant agrees."),
        lambda case: {
            "last_day": DateField(label=_("Decide by")),
            "text": _text(_("Who agreed, and how")),
        },
        services.agree_deadline,
        _("The deadline has been changed."),
        lambda user, case: (
            _is_with_the_exchange(user, case) and bool(case.due_on) and not case.resolution_id
        ),
    ),
    "withdraw": Step(
        _("Withdraw"),
        _("This cannot be undone. Under reconsideration, it makes the first decision final."),
        lambda case: {"text": _remark(_("Reason"))},
        services.withdraw,
        _("Withdrawn."),
        lambda user, case: case.state in drafts.EDITABLE and filing.may_withdraw(user, case),
        "outline-danger",
    ),
    "evidence": Step(
        _("Send evidence"),
        _("An officer checks it and confirms that the condition is met."),
        lambda case: {"text": _remark(_("Description")), "files": _files()},
        services.send_evidence,
        _("The evidence has been sent."),
    ),
    "confirm": Step(
        _("Confirm the condition"),
        _("Once all its conditions are met, the resolution takes effect as planned."),
        lambda case: {"text": _remark(_("What you relied on"))},
        services.confirm_condition,
        _("The condition is confirmed."),
    ),
    "retry": Step(
        _("Try again now"),
        _("The exchange also keeps trying by itself."),
        lambda case: {},
        services.retry,
        _("It was tried again. The outcome is below."),
    ),
    "abandon": Step(
        _("Give up"),
        _("What has not taken effect never will. The Board and the organisation are told why."),
        lambda case: {"text": _text(_("Why the resolution cannot be carried out"))},
        services.abandon,
        _("The remaining effects have been given up."),
    ),
}
_ABOUT_A_CONDITION = ("evidence", "confirm")


def offered(user: User, case: Case) -> dict[str, Step]:
    return {name: step for name, step in STEPS.items() if step.offered(user, case)}


@signed_in
def step(request: HttpRequest, pk: int, name: str, key: str = "") -> HttpResponse:
    user = user_of(request)
    case = get_object_or_404(access.cases_for(user), pk=pk)
    if name not in STEPS or bool(key) != (name in _ABOUT_A_CONDITION):
        raise Http404
    chosen = STEPS[name]
    if name in ("request", "hearing") and not access.is_handler(user, case):
        raise Http404  # Its form starts from the officer's review notes.
    posted = request.method == "POST"
    form = forms.Form(request.POST, request.FILES) if posted else forms.Form()
    form.fields = chosen.fields(case)
    if form.is_valid():
        with refusals_on(form):
            chosen.take(case, user, **form.cleaned_data, **({"key": key} if key else {}))
            messages.success(request, str(chosen.done))
            return redirect(case)
    context = {
        "case": case,
        "step": chosen,
        "form": form,
        "question": case.open_request if name == "answer" else None,
        "condition": key
        and next((c for c, _met in effects.conditions(case) if c.key == key), None),
    }
    return render(request, "board/step.html", context)
