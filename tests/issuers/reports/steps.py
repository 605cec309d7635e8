"""Short ways to list an issuer and to take its reports to each stage."""

from itertools import count

from exchange.accounts.roles import Role
from exchange.board import services
from exchange.rulebook import money
from exchange.trading import instruments, marks
from exchange.trading.demo import fictional_isin
from issuers import tasks
from issuers.models import Duty
from issuers.reports import drafts, planning, release, samples
from tests import people

_numbers = count(1)


def list_for(issuer, class_key="main.shares", **facts):
    number = next(_numbers)
    if class_key.endswith("debt"):
        facts = {"par": money.parse(1000), **facts}
    if class_key.startswith("bondspot"):
        facts = {"obligatory_unit": 100, **facts}
    return instruments.list_instrument(
        **{"symbol": f"FIRM{number}", **facts},
        isin=fictional_isin(f"R{number:05}"),
        name="Test instrument",
        class_key=class_key,
        reference=money.parse(100),
        issuer=issuer,
    )


def listed_issuer(class_key="main.shares", **facts):
    """Somebody at an issuer that is listed from today."""
    person = people.user(Role.ISSUER_STAFF)
    list_for(person.organisation, class_key, **facts)
    planning.refresh_all()
    return person


def ready(by, kind, **answers):
    draft = drafts.start(by, kind, answers)
    samples.completed(draft)
    draft.save()
    return draft


def publish(by, kind="other", **answers):
    return release.send(ready(by, kind, **answers), by)


def owed(person, until="2100"):
    """The open duties, as titles and last days."""
    duties = Duty.objects.open().filter(issuer=person.organisation)
    return {each.title: str(each.due_on) for each in duties if str(each.due_on) < until}


def sweep():
    """What the periodic jobs do."""
    tasks.release_reports()
    tasks.watch_reporting_duties()
    services.sweep()


def told(person):
    return [notice.title for notice in person.notices.order_by("pk")]


def codes(instrument):
    return sorted(mark.code for mark in marks.by_symbol().get(instrument.symbol, ()))
