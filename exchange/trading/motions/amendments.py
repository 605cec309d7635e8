"""A motion to amend one parameter of one or more classes."""

import re
from collections.abc import Iterator
from datetime import date

import msgspec
from django import forms
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import rulebook
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.questions import Fact, Finding, Item
from exchange.rulebook.descriptions import TITLES, label
from exchange.trading import rules
from exchange.trading.models import RuleAmendment
from exchange.trading.motions import editors, motion


class RuleMotion(motion.Motion):
    key = "trading.rule"
    title = gettext_lazy("Amend a trading rule")
    summary = gettext_lazy("Change a class's collars, ticks, schedule, limits or order types.")
    source = "BondSpot Rules § 3 and § 27"
    start_page = "rule-motion"

    def questions(self, answers: Answers) -> Iterator[Item]:
        book = rules.current()
        classes = forms.ChoiceField(choices=[(key, class_name(key)) for key in book.classes])
        yield Fact("class_key", _("Class"), classes, fixed=True)
        parameters = forms.ChoiceField(choices=[(name, _(title)) for name, title in TITLES.items()])
        yield Fact("parameter", _("Parameter"), parameters, fixed=True)
        key, parameter = answers["class_key"], answers["parameter"]
        if not key or not parameter:
            return
        yield Fact("effective", _("In force from"), motion.day_field(), motion.NOTICE.source)
        day = _day(answers)
        present = book.rules(key, day)
        editor = editors.editor_for(parameter)
        yield from editor.ask(editors.present_value(present, parameter), answers)
        if alike := _alike(book, present, parameter, day):
            also = forms.MultipleChoiceField(
                choices=alike, widget=forms.CheckboxSelectMultiple, required=False
            )
            hint = _("These classes of the same market have the same value now.")
            yield Fact("also", _("Make the same change in"), also, help=hint)
        yield motion.grounds()
        if isinstance(amended := _amended(answers), rulebook.Rulebook):
            before, after = (getattr(each.rules(key, day), parameter) for each in (book, amended))
            row = [_(TITLES[parameter]), motion.in_lines(before), motion.in_lines(after)]
            yield motion.comparison("change", _("What changes"), _("Parameter"), [row])

    def findings(self, answers: Answers) -> Iterator[Finding]:
        amended = _amended(answers)
        cause = amended if isinstance(amended, str) else ""
        valid = None if amended is None else not cause
        yield Finding("valid", _("The rulebook accepts the value"), valid, figure=cause)
        if isinstance(amended, rulebook.Rulebook):
            before, after = (
                getattr(each.rules(answers["class_key"], _day(answers)), answers["parameter"])
                for each in (rules.current(), amended)
            )
            yield Finding("differs", _("It differs from the value in force"), before != after)
        earliest = motion.after_notice()
        yield motion.notice_finding(answers["effective"], earliest, motion.NOTICE.source)

    def describe(self, answers: Answers) -> str:
        if not answers["class_key"] or not answers["parameter"]:
            return str(self.title)
        return _("Amendment of “%(parameter)s” for %(classes)s") % {
            "parameter": _(TITLES[answers["parameter"]]),
            "classes": class_name(answers["class_key"])
            + (_(" and others") if answers["also"] else ""),
        }

    def effective_on(self, case: Case, terms: Answers) -> date:
        return _day(case.answers)

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        answers, day = case.answers, _day(case.answers)
        amended, parameter = _amended(answers), answers["parameter"]
        assert isinstance(amended, rulebook.Rulebook)
        about = {
            "day": localize(day),
            "parameter": _(TITLES[parameter]),
            "classes": "; ".join(class_name(key) for key in _classes(answers)),
        }
        yield _("From %(day)s, “%(parameter)s” changes for %(classes)s.") % about
        published = {
            each.name: each.value for each in amended.parameters(answers["class_key"], day)
        }
        if parameter in published:
            yield _("The new value is: %s.") % motion.in_lines(published[parameter]).replace(
                "\n", "; "
            )
        else:
            yield _("The rules keep its value confidential.")

    def carry_out(self, resolution: Resolution) -> None:
        *others, last = map(
            msgspec.structs.asdict, _amendments(resolution.case.answers, str(resolution))
        )
        # `amend` checks every stored amendment and updates every instrument, so once is enough.
        RuleAmendment.objects.bulk_create(RuleAmendment(**each) for each in others)
        rules.amend(**last)


def class_name(key: str) -> str:
    book = rulebook.load()
    trading_class = book.classes[key]
    return f"{_(trading_class.title)} ({_(book.markets[trading_class.market].title)})"


def _day(answers: Answers) -> date:
    day: date = answers.get("effective", motion.after_notice())
    return day


def _classes(answers: Answers) -> list[str]:
    return [answers["class_key"], *answers.get("also", [])]


def _alike(
    book: rulebook.Rulebook, present: rulebook.Rules, parameter: str, day: date
) -> list[tuple[str, str]]:
    return [
        (key, _(each.title))
        for key, each in book.classes.items()
        if each.market == present.market
        and key != present.key
        and getattr(book.rules(key, day), parameter) == getattr(present, parameter)
    ]


def _amendments(answers: Answers, source: str) -> list[rulebook.Amendment]:
    parameter = answers["parameter"]
    value = editors.editor_for(parameter).read(answers)
    if value is None:
        return []
    return [
        rulebook.Amendment(key, parameter, value, _day(answers), source)
        for key in _classes(answers)
    ]


def _amended(answers: Answers) -> rulebook.Rulebook | str | None:
    """The rulebook as it would be, or why it cannot be so, or None if the form is unfinished."""
    if not answers["class_key"] or not answers["parameter"] or answers.invalid:
        return None
    proposed = _amendments(answers, "draft")
    try:
        return rulebook.load([*rules.amendments(), *proposed]) if proposed else None
    except rulebook.RulebookError as error:
        return _in_words(error, answers["parameter"])


def _in_words(error: rulebook.RulebookError, parameter: str) -> str:
    """The loader's message without the names that it uses in files."""
    key, _colon, message = str(error).partition(": ")
    message, _dash, place = message.removeprefix(f"{parameter}: ").partition(" - at ")
    message = re.sub(r"\b[a-z]+(_[a-z]+)+\b", lambda word: label(word[0], _), message)
    if row := re.search(r"\[([0-9]+)\]", place):
        message = _("row %(row)d: %(message)s") % {"row": int(row[1]) + 1, "message": message}
    return f"{class_name(key)}: {message.replace('`', '')}"
