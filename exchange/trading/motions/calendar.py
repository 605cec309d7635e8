"""A motion to cancel sessions, or to add some."""

from collections.abc import Iterator
from datetime import date, timedelta

from django import forms
from django.db.models import Q
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.board.answers import Answers
from exchange.board.fields import TableField
from exchange.board.models import Case, Resolution
from exchange.board.questions import Fact, Finding, Item
from exchange.trading import rules
from exchange.trading.models import Instrument
from exchange.trading.motions import motion

CANCELLATION = "ATS Trading Rules § 4"


class CalendarMotion(motion.Motion):
    key = "trading.calendar"
    title = gettext_lazy("Amend the trading calendar")
    summary = gettext_lazy("Cancel a day's session on every market, or hold one on a day off.")
    source = "BondSpot Rules § 3 and § 27"

    def questions(self, answers: Answers) -> Iterator[Item]:
        states = [("", ""), ("closed", _state(is_open=False)), ("open", _state(is_open=True))]
        columns = {
            "day": motion.day_field(label=_("Day")),
            "state": forms.ChoiceField(label=_("Becomes"), choices=states),
        }
        yield Fact("days", _("Days"), TableField(columns))
        changes = _changes(answers)
        if changes and not any(changes.values()):
            title = _("Important reasons call for cancelling at short notice")
            yield Fact("urgent", title, forms.BooleanField(required=False), CANCELLATION)
        yield motion.grounds()
        if changes:
            days = rules.calendar()
            rows = [
                [_named(day), _state(is_open=days.is_open(day)), _state(is_open=is_open)]
                for day, is_open in changes.items()
            ]
            yield motion.comparison("change", _("What changes"), _("Day"), rows)

    def findings(self, answers: Answers) -> Iterator[Finding]:
        changes, days = _changes(answers), rules.calendar()
        first = min(changes, default=None)
        if answers["urgent"]:
            yield motion.notice_finding(first, clock.today() + timedelta(days=1), CANCELLATION)
        else:
            yield motion.notice_finding(first, motion.after_notice(), motion.NOTICE.source)
        if not changes:
            return
        named = [row["day"] for row in answers["days"]]
        idle = [d for d in changes if days.is_open(d) == changes[d] or named.count(d) > 1]
        title = _("Each day is named once, and changes")
        yield Finding("differs", title, not idle, figure="; ".join(map(_named, idle)))
        closed = [day for day, is_open in changes.items() if not is_open]
        hit = Instrument.objects.listed().filter(Q(first_day__in=closed) | Q(last_day__in=closed))
        symbols = ", ".join(hit.values_list("symbol", flat=True))
        title = _("No instrument has its first or last trading day cancelled")
        yield Finding("listings", title, not symbols, figure=symbols, waivable=True)

    def describe(self, answers: Answers) -> str:
        days = "; ".join(map(_named, _changes(answers)))
        return _("Change to the trading calendar: %s") % days if days else str(self.title)

    def effective_on(self, case: Case, terms: Answers) -> date:
        return min(_changes(case.answers))

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        for day, is_open in _changes(case.answers).items():
            sentence = _("A session is held on %s.") if is_open else _("No session is held on %s.")
            yield sentence % _named(day)

    def carry_out(self, resolution: Resolution) -> None:
        for day, is_open in _changes(resolution.case.answers).items():
            rules.amend_calendar(day, is_open=is_open, source=str(resolution))


def _changes(answers: Answers) -> dict[date, bool]:
    """Whether each day is to be open, earliest first."""
    return dict(sorted((row["day"], row["state"] == "open") for row in answers.get("days", [])))


def _state(*, is_open: bool) -> str:
    return _("A trading day") if is_open else _("A day without a session")


def _named(day: date) -> str:
    return date_format(day, "l, j F Y")
