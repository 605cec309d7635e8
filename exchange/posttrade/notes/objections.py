"""Objecting to a contract note, and the chair's answer (Detailed Rules IV § 101(4)-(5))."""

from typing import Final

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.access import require_role
from exchange.accounts.models import User
from exchange.accounts.roles import MEMBER_ROLES, Role
from exchange.board import notices
from exchange.board.services.transitions import written
from exchange.posttrade.models import ContractNote, Objection
from exchange.posttrade.notes import statements
from exchange.refusal import Forbidden, Refusal

RULE: Final = "Detailed Rules IV § 101(4)"


def may_object(user: User, note: ContractNote) -> bool:
    return user.has_role(*MEMBER_ROLES) and note.status == "issued"


@transaction.atomic
def object_to(note: ContractNote, by: User, text: str) -> Objection:
    require_role(by, *MEMBER_ROLES)
    own = statements.notes_for(by).select_for_update(of=["self"]).filter(pk=note.pk).first()
    if own is None:
        raise Forbidden(_("This note is not your firm's."))
    if own.status == "confirmed":
        raise Refusal("too_late", _("The time to object is over, so the note is confirmed."), RULE)
    if own.status != "issued":
        raise Refusal("conflict", _("This note is cancelled, or already has an objection."))
    text = written(text, "text", _("Say how the note differs from your order."))
    objection = Objection.objects.create(note=own, text=text, raised_by=by)
    title = _("%(member)s objects to contract note %(number)s") % _names(own)
    audit.record(by, "note.objected", f"{title}.", subject=objection)
    link = reverse("posttrade:objections")
    notices.notify(User.objects.with_role(Role.CHAIR), title, text, link=link)
    return objection


@transaction.atomic
def answer(objection: Objection, by: User, text: str) -> None:
    """The chair says what happens next. The note itself stands unless its trade is cancelled."""
    require_role(by, Role.CHAIR)
    text = written(text, "text", _("Say what is to be done."))
    waiting = Objection.objects.filter(pk=objection.pk, answered_at=None)
    if not waiting.update(answer=text, answered_by=by, answered_at=clock.now()):
        raise Refusal("conflict", _("This objection has already been answered."))
    objection.refresh_from_db()
    note, firm = objection.note, objection.raised_by.organisation
    title = _("The chair has answered the objection to contract note %(number)s") % _names(note)
    audit.record(by, "note.objection_answered", f"{title}.", subject=objection, organisation=firm)
    people = User.objects.with_role(*MEMBER_ROLES).filter(organisation=firm)
    notices.notify(people, title, text, link=note.get_absolute_url())


def _names(note: ContractNote) -> dict[str, object]:
    return {"member": note.member, "number": note.number}
