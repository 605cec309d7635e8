"""A year of reports for both demo issuers, a warning for one and a fine for the other."""

from datetime import date, datetime, time
from typing import Any, Final, NamedTuple

from django.db import transaction
from django.utils.formats import localize

from exchange import clock
from exchange.accounts.demo import demo_user
from exchange.accounts.models import User
from exchange.board import services
from exchange.board.vocabulary import Choice, Outcome
from exchange.rulebook import business_calendar
from issuers.models import Draft, Duty, Profile, Report
from issuers.reports import duties, form, planning, release, samples
from issuers.supervision import status

_EVENING: Final = time(17, 30)
_DAYS_EARLY: Final = 5


class News(NamedTuple):
    business_days_ago: int
    kind: str
    subject: str
    text: str


class Story(NamedTuple):
    consolidates: bool
    news: tuple[News, ...]
    breach: str
    penalty: dict[str, str]


_STORIES: Final = {
    "issuer_a": Story(
        True,
        (
            News(
                21,
                "departure",
                "A member of the supervisory board resigns",
                "The deputy chair of the supervisory board has resigned, giving no reason.",
            ),
            News(
                9,
                "issue",
                "Series B bonds issued",
                "The company has issued three-year bonds to pay for a new bakery.",
            ),
            News(
                1,
                "meeting",
                "Meeting of series A bondholders",
                "Holders are invited to vote on a change to the debt covenant.",
            ),
        ),
        "A resignation from the supervisory board was reported four days after it took place.",
        {"penalty": "warning"},
    ),
    "issuer_b": Story(
        False,
        (
            News(
                30,
                "rights",
                "New interest rate on the euro bonds",
                "The margin rises by half a point from the next interest period.",
            ),
            News(
                4,
                "address",
                "New registered office",
                "The company has moved to 1 Imaginary Street, Warsaw.",
            ),
        ),
        "A change to the interest rate was reported three weeks after it was agreed.",
        {"penalty": "fine", "amount": "12000"},
    ),
}


@transaction.atomic
def seed() -> None:
    for account, story in _STORIES.items():
        filer = demo_user(account)
        if not Report.objects.filter(issuer=filer.organisation).exists():
            _seed_reports(filer, story)
            _seed_penalty(filer, story)
    status.refresh()


def _seed_reports(filer: User, story: Story) -> None:
    """The issuer has been listed since the end of last year, and has kept its timetable."""
    issuer, today, calendar = filer.organisation, clock.today(), business_calendar()
    profile = Profile.locked(issuer)
    year = profile.year()
    profile.since, profile.consolidates = year.end_of_month(0), story.consolidates
    profile.save()
    planning.refresh(issuer, today=profile.since)
    owed = Duty.objects.filter(issuer=issuer, due_on__lte=year.end_of_month(12))
    planned = {
        duty: calendar.add(duty.due_on, -_DAYS_EARLY) for duty in owed if duty.kind.is_periodic
    }
    past = [(day, duty) for duty, day in planned.items() if day < today]
    agenda: list[tuple[date, str, dict[str, Any]]] = [
        (day, duty.kind_key, {"year": profile.year(duty.period_end).number}) for day, duty in past
    ]
    for each in story.news:
        answers = {"subject": each.subject, "text": each.text}
        agenda.append((calendar.add(today, -each.business_days_ago), each.kind, answers))
    first = calendar.add(year.end_of_month(0), 8)
    if first < today:
        agenda.append((first, "timetable", {"year": year.number}))
    for day, kind, answers in sorted(agenda, key=lambda entry: entry[0]):
        draft = Draft(issuer=issuer, kind_key=kind, typed=answers, sent_by=filer)
        if kind == "timetable":
            _word_timetable(draft, planned)
        else:
            release.freeze(draft, samples.completed(draft))
        release.publish(draft, datetime.combine(day, _EVENING, clock.WARSAW))


def _word_timetable(draft: Draft, planned: dict[Duty, date]) -> None:
    """The form asks only about days still to come, so a past timetable is worded here."""
    days = (f"{duty}: {localize(day)}" for duty, day in planned.items())
    draft.typed["text"] = "\n".join(days)
    release.freeze(draft, form.fill(draft))
    for duty, day in planned.items():
        Duty.objects.filter(pk=duty.pk).update(announced_for=day)


def _seed_penalty(filer: User, story: Story) -> None:
    officer = demo_user("officer")
    facts = {"breach": story.breach, "rule": "BondSpot Rules Annex 3 § 18(1)"}
    case = services.open_case(duties.PENALTY, officer, facts, about=filer.organisation)
    services.submit(case, officer)
    reasons = "Investors traded without information that they should have had."
    proposal = services.propose(case, officer, Outcome.GRANTED, story.penalty, reasons=reasons)
    for member in ("board_1", "board_2", "board_3"):
        if services.vote(proposal, demo_user(member), Choice.FOR):
            break
