"""Proving that a fine was paid, checking the proof, and chasing a fine that was not."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from http import HTTPStatus

from django.db import transaction
from django.db.models import QuerySet
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.people import one_line
from exchange.board import access
from exchange.board.models import Penalty, PenaltyState
from exchange.board.services.transitions import guard, lock, record, tell_party, tell_staff, written
from exchange.board.storage import Upload
from exchange.board.vocabulary import Step
from exchange.refusal import Refusal
from exchange.web import figures
from exchange.web.navigation import Need

_KEY = "fine"


def penalties_for(user: User) -> QuerySet[Penalty]:
    """Those imposed in the cases that somebody may read."""
    found = Penalty.objects.filter(resolution__case__in=access.cases_for(user))
    return found.select_related("organisation", "resolution__case")


@transaction.atomic
def send_proof(
    penalty: Penalty,
    by: User,
    *,
    beneficiary: str,
    beneficiary_krs: str,
    paid_on: date,
    files: Sequence[Upload],
) -> None:
    case = penalty.resolution.case
    guard(case, by, access.is_party)
    _require(penalty, PenaltyState.PAYABLE)
    if not re.fullmatch("[0-9]{10}", beneficiary_krs):
        raise Refusal("invalid", _("A KRS number has 10 digits."), field="beneficiary_krs")
    if not penalty.resolution.passed_on <= paid_on <= clock.today():
        message = _("Give a day from that of the decision up to today.")
        raise Refusal("invalid", message, field="paid_on")
    if not files:
        raise Refusal("invalid", _("Attach the proof of payment."), field="files")
    penalty.beneficiary, penalty.beneficiary_krs = one_line(beneficiary), beneficiary_krs
    text = _("The fine was paid on %(day)s to %(name)s, KRS %(krs)s.") % {
        "day": localize(paid_on),
        "name": penalty.beneficiary,
        "krs": beneficiary_krs,
    }
    penalty.proof = record(case, by, Step.EVIDENCE, text, key=_KEY, files=files)
    penalty.state, penalty.paid_on = PenaltyState.PROOF_SENT, paid_on
    penalty.save()
    tell_staff(penalty.proof)


@transaction.atomic
def check_proof(penalty: Penalty, by: User, *, accepted: bool, text: str = "") -> None:
    """Accept the proof, or say what is wrong with it. The fine is then payable again."""
    case = penalty.resolution.case
    guard(case, by, access.is_handler)
    _require(penalty, PenaltyState.PROOF_SENT)
    text = written(text, "text", "" if accepted else _("Say what is wrong with the proof."))
    if accepted:
        penalty.state, step = PenaltyState.PAID, Step.FINE_PAID
    else:
        penalty.state, penalty.paid_on, step = PenaltyState.PAYABLE, None, Step.PROOF_REJECTED
    penalty.save()
    tell_party(record(case, by, step, text, key=_KEY))


def chase() -> None:
    """Tell both sides, once, of each fine whose time has run out."""
    waiting = Penalty.objects.overdue().filter(chased=False)
    for penalty in waiting.select_related("resolution__case"):
        with transaction.atomic():
            lock(case := penalty.resolution.case)
            if waiting.filter(pk=penalty.pk).update(chased=True):
                text = _("The last day was %s.") % localize(penalty.pay_by)
                event = record(case, None, Step.FINE_OVERDUE, text, key=_KEY)
                tell_party(event)
                tell_staff(event)


def needs(user: User) -> Iterator[Need]:
    open_ones = penalties_for(user).filter(
        state__in=(PenaltyState.PAYABLE, PenaltyState.PROOF_SENT)
    )
    for penalty in open_ones:
        about = {"amount": figures.price(penalty.amount, "PLN"), "firm": penalty.organisation}
        url, case = penalty.get_absolute_url(), penalty.resolution.case
        if not user.is_exchange_staff:
            if penalty.state == PenaltyState.PAYABLE:
                title = _("Pay the fine of %(amount)s, and send the proof") % about
                yield Need(title, url, str(penalty.resolution), penalty.pay_by)
        elif user.has_role(*case.procedure.handled_by):
            if penalty.state == PenaltyState.PROOF_SENT:
                yield Need(_("Check the proof of payment from %(firm)s") % about, url)
            elif penalty.is_overdue:
                title = _("%(firm)s has not paid its fine of %(amount)s") % about
                yield Need(title, url, due=penalty.pay_by)


def _require(penalty: Penalty, state: PenaltyState) -> None:
    penalty.refresh_from_db()
    if penalty.state != state:
        message = _("This cannot be done now. The penalty's status is “%s”.")
        status = HTTPStatus.CONFLICT
        raise Refusal("wrong_state", message % penalty.get_state_display(), status=status)
