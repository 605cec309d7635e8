"""E-mail: plain text, one message a person, sent by a job once the transaction has committed."""

from collections.abc import Iterable

from django.conf import settings
from django.db import transaction
from django_stubs_ext import StrOrPromise

from exchange.accounts import tasks
from exchange.accounts.models import User


def send(
    to: User | str | Iterable[User | str],
    subject: StrOrPromise,
    body: StrOrPromise,
    *,
    link: str = "",
) -> None:
    """Write to people or addresses. `link` is a path on this site, added below the text."""
    recipients = [to] if isinstance(to, User | str) else to
    addresses = [each.email if isinstance(each, User) else each for each in recipients]
    one_line = " ".join(str(subject).split())
    text = f"{body}\n\n{absolute(link)}\n" if link else f"{body}\n"

    def queue() -> None:
        for address in addresses:
            tasks.deliver.delay(address, settings.EMAIL_SUBJECT_PREFIX + one_line, text)

    # What was committed stands even if the queue is down, so that failure is only logged.
    transaction.on_commit(queue, robust=True)


def is_delivered() -> bool:
    """Whether mail leaves this machine. Without a mail server it is written to files."""
    return bool(settings.EMAIL_URL)


def absolute(path: str) -> str:
    return f"{settings.SITE_URL}{path}"
