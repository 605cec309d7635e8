"""Telling people: in the app and by e-mail, or publicly."""

from collections.abc import Iterable

from django.db import transaction
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.accounts import audit, mail
from exchange.accounts.models import User
from exchange.board.models import Notice, PublicNotice, Resolution
from exchange.board.models.cases import MAX_TITLE_CHARS
from exchange.refusal import Refusal


def as_title(text: StrOrPromise) -> str:
    """One line that fits a title's column."""
    line = " ".join(str(text).split())
    return line if len(line) <= MAX_TITLE_CHARS else line[: MAX_TITLE_CHARS - 1] + "…"


def notify(
    people: Iterable[User], title: StrOrPromise, body: StrOrPromise = "", *, link: str = ""
) -> None:
    """Leave each person a notice, and e-mail it once the transaction commits."""
    people, title = list(people), as_title(title)
    Notice.objects.bulk_create(
        Notice(recipient=person, title=title, body=str(body), link=link) for person in people
    )
    mail.send(people, title, body or title, link=link)


def mark_read(reader: User, link: str | None = None) -> None:
    """Mark all of a person's notices as read, or those that lead to one page."""
    unread = reader.notices.filter(read_at=None)
    if link is not None:
        unread = unread.filter(link=link)
    # Looking first spares most page views SQLite's write lock.
    if unread.exists():
        unread.update(read_at=clock.now())


@transaction.atomic
def publish(
    title: StrOrPromise,
    body: StrOrPromise,
    *,
    by: User | None = None,
    source: str = "",
    subject: str = "",
    resolution: Resolution | None = None,
) -> PublicNotice:
    """Put a notice on the public page, for good. The caller checks that `by` may."""
    if not as_title(title):
        raise Refusal("invalid", _("A notice needs a title."), field="title")
    notice = PublicNotice.objects.create(
        title=as_title(title), body=str(body), source=source, subject=subject, resolution=resolution
    )
    audit.record(by, "notice.published", _("Published “%s”.") % notice.title, subject=notice)
    return notice
