"""A motion to change instruments' class, and with it their trading system, or their ticks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import prefetch_related_objects
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock, rulebook
from exchange.accounts.models import User
from exchange.accounts.roles import ISSUER_ROLES
from exchange.board import notices
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.questions import Declaration, Fact, Finding, Item
from exchange.rulebook.descriptions import TITLES
from exchange.trading import instruments, rules
from exchange.trading.models import Instrument
from exchange.trading.motions import motion

MAX_INSTRUMENTS = 100
BANDS = range(1, 7)
SYSTEM_NOTICE = (3, "Detailed Rules IV § 4(2)")
OTHER_NOTICE = (1, "Detailed Rules IV § 70(5)")
_INDEX_CLASSES = ("main.wig20", "main.mwig40")


class InstrumentsField(forms.Field):
    """Listed instruments of one market and kind, typed as symbols."""

    def to_python(self, value: Any) -> list[Instrument]:
        symbols = set(re.findall(r"[^\s,;]+", str(value or "").upper()))
        if len(symbols) > MAX_INSTRUMENTS:
            raise ValidationError(_("One motion takes at most %d instruments.") % MAX_INSTRUMENTS)
        found = list(Instrument.objects.listed().filter(symbol__in=symbols))
        if unknown := symbols - {each.symbol for each in found}:
            raise ValidationError(_("Nothing is listed as %s.") % ", ".join(sorted(unknown))[:200])
        if len({(each.market, each.trading_class.kind) for each in found}) > 1:
            raise ValidationError(_("One motion takes instruments of one market and one kind."))
        return found


@dataclass(frozen=True)
class Change:
    instrument: Instrument
    before: rulebook.Rules
    after: rulebook.Rules
    old_standing: str
    new_standing: str

    @property
    def of_system(self) -> bool:
        return self.before.system != self.after.system

    @property
    def of_ticks(self) -> bool:
        return self.before.ticks != self.after.ticks


class ClassMotion(motion.Motion):
    key = "trading.class"
    title = gettext_lazy("Change a class, trading system or tick band")
    summary = gettext_lazy("Move instruments to another class, to auctions or to other ticks.")
    source = "Detailed Rules IV § 3, § 4 and § 70"

    def questions(self, answers: Answers) -> Iterator[Item]:
        hint = _("Their symbols, with spaces or commas between them.")
        yield Fact("instruments", _("Instruments"), InstrumentsField(), help=hint)
        if not answers["instruments"]:
            return
        present = answers["instruments"][0].trading_class
        classes = forms.ChoiceField(choices=_classes_for(present), required=False)
        yield Fact("class_key", _("New class and trading system"), classes, "Detailed Rules IV § 4")
        if _has_own_band(rules.current(), present.key):
            choices = [("", _("No change")), *((band, band) for band in BANDS)]
            bands = forms.TypedChoiceField(choices=choices, coerce=int, required=False)
            hint = _("From 1, the least liquid, to 6, which has the finest ticks.")
            yield Fact("band", _("New liquidity band"), bands, "Detailed Rules IV § 70", help=hint)
        yield Fact("effective", _("First trading day under the change"), motion.day_field())
        changes = _changes(answers)
        if (present.market, present.kind) == ("main", "shares") and _moves_system(changes):
            yield from _system_questions(answers)
        yield motion.grounds()
        rows = [[each.instrument.symbol, each.old_standing, each.new_standing] for each in changes]
        yield motion.comparison("change", _("What changes"), _("Instrument"), rows)
        if rows := _differences(changes):
            yield motion.comparison("rules", _("What that means"), _("Parameter"), rows)

    def findings(self, answers: Answers) -> Iterator[Finding]:
        changes, day, days = _changes(answers), answers["effective"], rules.calendar()
        count, source = SYSTEM_NOTICE if _moves_system(changes) else OTHER_NOTICE
        yield motion.notice_finding(day, days.add(days.on_or_after(clock.today()), count), source)
        yield Finding("session", _("The day is a trading day"), day and days.is_open(day))
        if not changes:
            return
        idle = [c.instrument for c in changes if c.before == c.after or c.instrument.excluded_on]
        title = _("Each instrument is listed, and changes")
        yield Finding("differs", title, not idle, figure=", ".join(map(str, idle)))
        if _moves_system(changes) and not answers["qualified"]:
            fixed = [
                c.instrument for c in changes if c.of_system and c.before.key in _INDEX_CLASSES
            ]
            title = _("No WIG20 or mWIG40 share leaves continuous trading")
            figure = ", ".join(map(str, fixed))
            yield Finding("index", title, not fixed, "Detailed Rules IV § 4(1)", figure=figure)

    def describe(self, answers: Answers) -> str:
        changes = _changes(answers)
        if not changes:
            return str(self.title)
        symbols = ", ".join(each.instrument.symbol for each in changes)
        if _moves_system(changes):
            return _("Change of trading system: %s") % symbols
        return (
            _("Change of class: %s") if answers["class_key"] else _("Change of tick: %s")
        ) % symbols

    def effective_on(self, case: Case, terms: Answers) -> date:
        day: date = case.answers["effective"]
        return day

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        changes, day = _changes(case.answers), localize(case.answers["effective"])
        for change in changes:
            yield _("From %(day)s, %(symbol)s (%(isin)s) trades as follows: %(standing)s.") % {
                "day": day,
                "symbol": change.instrument.symbol,
                "isin": change.instrument.isin,
                "standing": change.new_standing,
            }
        if _moves_system(changes):
            yield _(
                "The first reference price in the new system is the last closing or single price "
                "in the old one (Detailed Rules IV § 54)."
            )
        if any(each.of_ticks for each in changes):
            yield _(
                "Where the tick changes, orders left from earlier days lapse, and the reference "
                "price is rounded to the new tick (Detailed Rules IV § 70f and § 70g)."
            )

    def carry_out(self, resolution: Resolution) -> None:
        answers = resolution.case.answers
        for instrument in answers["instruments"]:
            instruments.reclassify(
                instrument,
                answers["effective"],
                class_key=answers.get("class_key", ""),
                band=answers["band"],
                source=str(resolution),
            )

    def announce(self, resolution: Resolution) -> None:
        changed = resolution.case.answers["instruments"]
        issuers = User.objects.with_role(*ISSUER_ROLES).filter(
            organisation__in=[each.issuer_id for each in changed]
        )
        notices.notify(issuers, resolution.title, resolution.text)
        motion.announce(resolution, subject=changed[0].symbol if len(changed) == 1 else "")


def _classes_for(present: rulebook.TradingClass) -> list[tuple[str, str]]:
    return [("", _("No change"))] + [
        (key, _(each.title))
        for key, each in rulebook.load().classes.items()
        if (each.market, each.kind) == (present.market, present.kind) and not each.debut
    ]


def _system_questions(answers: Answers) -> Iterator[Item]:
    title = _("The shares enter or leave the Alert List or the Lower Liquidity Zone")
    yield Fact("qualified", title, forms.BooleanField(required=False), "Detailed Rules IV § 3")
    if not answers["qualified"]:
        title = _("None of the shares is in the sWIG80 index.")
        yield Declaration("outside_swig80", title, "Detailed Rules IV § 4(1)")


def _changes(answers: Answers) -> list[Change]:
    book, day = rules.current(), answers.get("effective", clock.today())
    chosen = answers.get("instruments", [])
    prefetch_related_objects(chosen, "class_changes")
    changes = []
    for instrument in chosen:
        now = [each for each in instrument.history() if each.start <= day][-1]
        before, band = book.rules(now.class_key, day, now.band), answers.get("band", now.band)
        while before.successor:
            before = book.rules(before.successor, day, now.band)
        after = book.rules(answers.get("class_key", before.key), day, band)
        standings = _standing(book, before, now.band), _standing(book, after, band)
        changes.append(Change(instrument, before, after, *standings))
    return changes


def _moves_system(changes: list[Change]) -> bool:
    return any(each.of_system for each in changes)


def _has_own_band(book: rulebook.Rulebook, key: str) -> bool:
    least, most = (book.rules(key, clock.today(), band) for band in (BANDS[0], BANDS[-1]))
    return least.ticks != most.ticks


def _standing(book: rulebook.Rulebook, of: rulebook.Rules, band: int) -> str:
    if not _has_own_band(book, of.key):
        return _(of.title)
    return _("%(title)s, liquidity band %(band)d") % {"title": _(of.title), "band": band}


def _differences(changes: list[Change]) -> list[list[str]]:
    """The parameters that change, if they are the same for every instrument."""
    first = changes[0]
    if any((each.before, each.after) != (first.before, first.after) for each in changes):
        return []
    values = (
        (title, getattr(first.before, name), getattr(first.after, name))
        for name, title in TITLES.items()
    )
    return [
        [_(title), motion.in_lines(old), motion.in_lines(new)]
        for title, old, new in values
        if old != new
    ]
