"""The Board's two powers over trades: cancelling without consent, and invalidating."""

from collections.abc import Iterator
from datetime import date, time, timedelta
from typing import Any, Final

from django import forms
from django.db.models import Max, QuerySet
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock, rulebook
from exchange.accounts.roles import Role
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Condition, Effect, Procedure
from exchange.board.questions import Fact, Finding, Item
from exchange.board.time_limits import end_of
from exchange.engine import commands
from exchange.posttrade.cancellation import announcements, deadlines, services
from exchange.posttrade.cancellation.deadlines import Deadline
from exchange.posttrade.models import Cancellation
from exchange.refusal import Refusal
from exchange.rulebook import times
from exchange.trading import market_state, outbox, reversals
from exchange.trading.models import Instrument, Trade
from exchange.trading.motions import motion
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD

INVALIDATION: Final = "ATS Trading Rules § 8"
_TIME_TO_INVALIDATE: Final = timedelta(minutes=30)
_PANEL: Final = "posttrade/cancellation/board_panel.html"
_HANDLERS: Final = (Role.CHAIR, Role.LISTING_OFFICER)


class CancellationWithoutConsent(Procedure):
    key = "posttrade.cancellation"
    title = gettext_lazy("Cancel trades without the parties' consent")
    summary = gettext_lazy("Ask the Board, within an hour of your application to the chair.")
    source = "ATS Trading Rules § 84(5)"
    filed_by = (Role.SUPERVISING_BROKER,)
    handled_by = _HANDLERS
    panel = _PANEL

    def questions(self, answers: Answers) -> Iterator[Item]:
        own = Cancellation.objects.filter(
            note__member__in=_codes(answers), day__gte=answers.filed_on or clock.today()
        ).exclude(variant=Cancellation.Variant.BONDSPOT)
        field = forms.ModelChoiceField(own.select_related("note"))
        yield Fact("application", _("Your application to the chair"), field)
        grounds = forms.CharField(widget=forms.Textarea)
        yield Fact("grounds", _("Why the case is exceptional"), grounds, self.source)

    def findings(self, answers: Answers) -> Iterator[Finding]:
        case = answers["application"]
        deadline = deadlines.for_the_board(case) if case else None
        title = _("The application is undecided, and less than an hour old")
        yield _in_time(title, deadline, is_open=bool(case and case.is_pending))

    def describe(self, answers: Answers) -> str:
        case = answers["application"]
        return _("Cancellation of trades in %s") % case.symbol if case else str(self.title)

    def on_submitted(self, case: Case) -> None:
        Cancellation.objects.filter(pk=case.answers["application"].pk).update(board_case=case)

    def check_terms(self, case: Case, terms: Answers) -> None:
        application = _application(case)
        if not application.is_pending:
            raise Refusal("conflict", _("The application has already been decided or withdrawn."))
        _require_in_time(deadlines.for_the_board(application))

    def panel_context(self, case: Case) -> dict[str, Any]:
        if not (case.version and case.is_pending):
            return {}
        application = _application(case)
        return {"deadlines": [deadlines.for_the_board(application)], "application": application}

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        sentence = _("The trades in %s that followed the erroneous order are cancelled.")
        yield sentence % _application(case).symbol

    def is_public(self, case: Case, outcome: object) -> bool:
        """The register would name the applicant. The public notice does not."""
        return False

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        def cancel(passed: Resolution) -> None:
            services.cancel_for_the_board(_application(passed.case), str(passed))

        conditions = [_recorded(resolution)]
        yield Effect("cancel", _("Cancel the trades"), cancel, conditions=conditions)


class Invalidation(Procedure):
    key = "posttrade.invalidation"
    title = gettext_lazy("Invalidate today's trading, or an instrument's prices")
    summary = gettext_lazy("In an emergency: the trades are void, and their orders are cancelled.")
    source = INVALIDATION
    reported_under = f"{INVALIDATION}(1)"
    own_motion = True
    handled_by = _HANDLERS
    panel = _PANEL

    def questions(self, answers: Answers) -> Iterator[Item]:
        scopes = [
            ("", ""),
            ("day", _("A market's whole day")),
            ("prices", _("An instrument's prices")),
        ]
        yield Fact("scope", _("What is invalid"), forms.ChoiceField(choices=scopes))
        if answers["scope"] == "day":
            markets = [(key, _(each.title)) for key, each in rulebook.load().markets.items()]
            yield Fact("market", _("Market"), forms.ChoiceField(choices=[("", ""), *markets]))
        elif answers["scope"] == "prices":
            field = forms.ModelChoiceField(Instrument.objects.all(), to_field_name="symbol")
            yield Fact("instrument", _("Instrument"), field)
            hint = _("Today, as 10:15 or 10:15:30. Both ends count.")
            yield Fact("first", _("Trades from"), _hour_field(), help=hint)
            hint = _("Leave it empty to include every trade up to the resolution.")
            yield Fact("last", _("Trades until"), _hour_field(required=False), help=hint)
        courses = [("", ""), *_courses().items()]
        yield Fact("course", _("Then"), forms.ChoiceField(choices=courses), f"{INVALIDATION}(5)")
        yield motion.grounds()

    def findings(self, answers: Answers) -> Iterator[Finding]:
        named = answers["market"] or (answers["instrument"] and answers["first"])
        count = _trades(answers).count() if named else None
        title = _("There are trades to invalidate")
        yield Finding("trades", title, bool(count) if named else None, figure=str(count or ""))
        yield _in_time(_("The Board decides in time"), _last_moment(answers) if count else None)

    def describe(self, answers: Answers) -> str:
        if answers["instrument"]:
            return _("Invalidation of prices of %s") % str(answers["instrument"])
        if answers["market"]:
            return _("Invalidation of the day's trading: %s") % _market(answers)
        return str(self.title)

    def check_terms(self, case: Case, terms: Answers) -> None:
        if not _trades(case.answers).exists():
            raise Refusal("no_trades", _("No such trades stand any more."))
        _require_in_time(_last_moment(case.answers))

    def panel_context(self, case: Case) -> dict[str, Any]:
        is_live = case.version and case.is_pending and _trades(case.answers).exists()
        return {"deadlines": [_last_moment(case.answers)]} if is_live else {}

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        answers = case.answers
        names = {"day": localize(_day(answers)), "first": answers["first"]}
        if answers["scope"] == "day":
            names["what"] = _market(answers)
            yield _("All trades of %(day)s on this market are void: %(what)s.") % names
        else:
            names |= {
                "what": answers["instrument"],
                "last": answers["last"] or _("this resolution"),
            }
            yield (
                _("The trades in %(what)s of %(day)s from %(first)s to %(last)s are void.") % names
            )
        yield _("The orders that made them are cancelled.")
        yield f"{_courses()[answers['course']]}."

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("course", _("Announce it, and apply the course decided"), _apply_course)
        conditions = [_recorded(resolution)]
        yield Effect("void", _("Void the trades"), _void, conditions=conditions)


def _apply_course(resolution: Resolution) -> None:
    answers = resolution.case.answers
    if answers["course"] != "go_on" and _day(answers) == clock.today():
        views, until_ms = market_state.all_views(), times.bounds(_day(answers))[1]
        cancels = answers["course"] == "stop_and_clear"
        suspensions = [
            commands.Suspend(symbol, cancels, "closed" if cancels else None, until_ms)
            for symbol in _instruments(answers).values_list("symbol", flat=True)
            # An earlier suspension keeps its own end.
            if symbol in views and views[symbol].oversight.cause != "suspension"
        ]
        outbox.decide_all(suspensions, reason=str(resolution))
    motion.announce(resolution, subject=str(answers["instrument"] or ""))


def _void(resolution: Resolution) -> None:
    trades = _trades(resolution.case.answers).filter(at_ms__lte=_passed_ms(resolution))
    reversals.cancel(trades, by=None, reason=str(resolution), end_orders=True)


def _recorded(resolution: Resolution) -> Condition:
    title = _("Every trade made before the decision is in the tables")
    return Condition(
        "recorded", title, holds=lambda: tables.includes(SHARD, _passed_ms(resolution))
    )


def _passed_ms(resolution: Resolution) -> int:
    """The time of the deciding vote."""
    votes = resolution.proposal.votes.aggregate(at=Max("at"))
    return clock.to_ms(votes["at"])


def _application(case: Case) -> Cancellation:
    return Cancellation.objects.get(pk=case.answers["application"].pk)


def _codes(answers: Answers) -> list[str]:
    participant = getattr(answers.organisation, "participant", None)
    return [participant.code] if participant else []


def _courses() -> dict[str, str]:
    return {
        "go_on": _("Trading goes on, and other orders stay"),
        "stop": _("Trading stops for the day, and other orders stay"),
        "stop_and_clear": _("Trading stops for the day, and all orders are cancelled"),
    }


def _hour_field(*, required: bool = True) -> forms.Field:
    pattern, message = r"\A([01]?[0-9]|2[0-3])(:[0-5][0-9]){1,2}\Z", _("Write a time as 10:15.")
    return forms.RegexField(pattern, required=required, error_messages={"invalid": message})


def _day(answers: Answers) -> date:
    return answers.filed_on or clock.today()


def _market(answers: Answers) -> str:
    return _(rulebook.load().markets[answers["market"]].title)


def _instruments(answers: Answers) -> QuerySet[Instrument]:
    if answers["scope"] == "day":
        return Instrument.objects.filter(market=answers["market"])
    return Instrument.objects.filter(pk=answers["instrument"].pk)


def _trades(answers: Answers) -> QuerySet[Trade]:
    day = _day(answers)
    trades = Trade.objects.standing().on(day).filter(instrument__in=_instruments(answers))
    if answers["scope"] == "day":
        return trades
    trades = trades.filter(at_ms__gte=_span(day, answers["first"])[0])
    return trades.filter(at_ms__lt=_span(day, answers["last"])[1]) if answers["last"] else trades


def _span(day: date, text: str) -> tuple[int, int]:
    """The whole minute, or second, that a time names."""
    hour, minute, *second = map(int, text.split(":"))
    start_ms = times.at(day, time(hour, minute, sum(second)))
    return start_ms, start_ms + times.SECOND_MS * (1 if second else 60)


def _last_moment(answers: Answers) -> Deadline:
    """Half an hour after the close, or after the instrument's last trade. BondSpot has the day."""
    day, title, instrument = _day(answers), _("The Board decides"), answers["instrument"]
    if (instrument.market if instrument else answers["market"]) == "bondspot":
        return Deadline(title, end_of(day) - timedelta(seconds=1), "BondSpot Rules Annex 2 § 30")
    if instrument:
        trades = Trade.objects.on(day).filter(instrument=instrument)
        start = clock.from_ms(trades.aggregate(at=Max("at_ms"))["at"])
    else:
        classes = {each.class_key: each for each in _instruments(answers)}.values()
        start = max(deadlines.session_hours(each, day)[1] for each in classes)
    return Deadline(title, start + _TIME_TO_INVALIDATE, f"{INVALIDATION}(2)")


def _in_time(title: str, deadline: Deadline | None, *, is_open: bool = True) -> Finding:
    if deadline is None:
        return Finding("in_time", title, None)
    required = _("A decision by %s") % announcements.hour(deadline.at)
    met = is_open and not deadline.has_passed
    return Finding("in_time", title, met, deadline.rule, required=required)


def _require_in_time(deadline: Deadline) -> None:
    if deadline.has_passed:
        message = _("The Board could decide until %s.") % announcements.hour(deadline.at)
        raise Refusal("too_late", message, deadline.rule)
