"""Telling the supervisory authority what the rules say it must hear."""

from typing import Final

from django.conf import settings
from django.db import transaction
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from exchange.accounts import mail
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import notices
from exchange.board.models import RegulatorNotice, Resolution

BREACHES: Final = "ATS Trading Rules § 20(5); BondSpot Rules Annex 2 § 58(2)"


@transaction.atomic
def tell(
    title: StrOrPromise,
    body: StrOrPromise = "",
    *,
    source: str,
    subject: str = "",
    by: User | None = None,
) -> RegulatorNotice:
    """Log a notice for good and send it. Call this in the transaction of what it reports.

    `source` is the rule that owes it, and `subject` an instrument's symbol or a member's code.
    """
    notice = RegulatorNotice.objects.create(
        title=notices.as_title(title),
        body=str(body),
        source=source,
        subject=subject,
        author=by,
        mailed_to=settings.SUPERVISOR_EMAIL,
    )
    link = notice.get_absolute_url()
    notices.notify(User.objects.with_role(Role.REGULATOR), notice.title, link=link)
    if notice.mailed_to:
        mail.send(notice.mailed_to, notice.title, f"{notice.body}\n\n{source}".strip(), link=link)
    return notice


def tell_of(resolution: Resolution, source: str) -> None:
    """Pass on a resolution's wording, but not its reasons."""
    title = _("%(resolution)s: %(title)s") % {"resolution": resolution, "title": resolution.title}
    tell(title, resolution.text, source=source)
