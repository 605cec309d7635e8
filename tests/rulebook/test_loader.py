import copy
from datetime import date
from decimal import Decimal

import pytest

from exchange import rulebook
from exchange.engine.messages import MESSAGES
from exchange.rulebook import Amendment, Assignment, Rulebook, RulebookError
from exchange.rulebook.descriptions import describe
from exchange.rulebook.loader import read_document

DAY = date(2027, 4, 1)
BOOK = rulebook.load()


def amendment(parameter, value, class_key="main.shares", source="Resolution 1/2027"):
    return Amendment(class_key, parameter, value, DAY, source)


def test_all_five_markets_have_classes():
    markets = {each.market for each in BOOK.classes.values()}
    assert markets == {"main", "newconnect", "catalyst", "globalconnect", "bondspot"}


@pytest.mark.parametrize("key", BOOK.classes)
def test_every_parameter_is_cited_and_can_be_put_into_words(key):
    for parameter in BOOK.parameters(key, DAY):
        assert (
            "§" in parameter.source or "Annex" in parameter.source or "Appendix" in parameter.source
        )
        assert all(line and "_" not in line for line in describe(parameter.value))
    causes = {"static_breach", "dynamic_breach", "refused_prices", "no_counterpart"}
    assert BOOK.rules(key, DAY).citations.keys() <= MESSAGES.keys() | causes


@pytest.mark.parametrize(
    ("key", "factor", "method", "value"),
    [
        ("main.wig20", "2", "hold_remainder", 1_000_000),
        ("main.mwig40", "1.5", "halt_and_keep", 500_000),
        ("main.shares", "1.5", "halt_and_keep", 500_000),
        ("main.debut", "2", "halt_and_keep", 500_000),
        ("main.rights", "2", "halt_and_keep", 500_000),
        ("main.certificates", "1.5", "halt_and_keep", 500_000),
        ("main.etf", "2", "halt_and_keep", 500_000),
    ],
)
def test_classes_have_the_figures_of_the_detailed_rules(key, factor, method, value):
    rules = BOOK.rules(key, DAY)
    assert (rules.expansion_factor, rules.on_dynamic_breach) == (Decimal(factor), method)
    assert (rules.confirm_value_above, rules.on_static_breach) == (value, "halt_and_hold")


def test_an_etf_has_the_finest_ticks_whatever_its_band():
    assert BOOK.rules("main.etf", DAY, band=1).ticks == BOOK.rules("main.shares", DAY, band=6).ticks


def test_assumed_values_are_marked_and_bondspots_count_is_not_published():
    assert "halting_seconds" in {p.name for p in BOOK.parameters("main.shares", DAY) if p.assumed}
    assert "refusals_to_halt" not in {p.name for p in BOOK.parameters("bondspot.debt", DAY)}


def test_an_amendment_changes_one_class_from_its_day():
    amended = rulebook.load([amendment("hold_seconds", 45)])
    assert amended.rules("main.shares", date(2027, 3, 31)).hold_seconds == 30
    assert amended.rules("main.shares", DAY).hold_seconds == 45
    assert amended.rules("main.wig20", DAY).hold_seconds == 30
    (shown,) = (p for p in amended.parameters("main.shares", DAY) if p.name == "hold_seconds")
    assert (shown.source, shown.since) == ("Resolution 1/2027", DAY)


def test_a_timeline_has_a_period_for_each_change_that_concerns_it():
    amended = rulebook.load([amendment("hold_seconds", 45)])
    history = [
        Assignment(date(2027, 1, 4), "main.debut"),
        Assignment(date(2027, 6, 1), "main.wig20"),
    ]
    assert [period.start.month for period in amended.timeline(history)] == [1, 4, 6]
    assert len(amended.timeline([Assignment(date(2027, 1, 4), "main.etf")])) == 1


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (amendment("colour", "red"), "not a parameter"),
        (amendment("hold_seconds", 45, class_key="main.gold"), "no class"),
        (amendment("hold_seconds", 45, source=" "), "needs a source"),
        (amendment("hold_seconds", -1), "hold_seconds"),
        (amendment("expansion_factor", "0.5"), "1 or more"),
        (amendment("expansion_factor", "NaN"), "not a number"),
        (amendment("static_collars", [{"from": "0.01"}]), "percent or points"),
        (amendment("ticks", [{"from": "1", "value": "1"}, {"from": "0", "value": "1"}]), "rising"),
        (amendment("schedule", [{"at": "09:00:00", "phase": "closed"}]), "must open"),
        (amendment("opening_shift", "1.5", "globalconnect.etf"), "from 0 to 1"),
    ],
)
def test_an_invalid_amendment_is_refused_with_its_cause(bad, cause):
    with pytest.raises(RulebookError, match=cause):
        rulebook.load([bad])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"like": "main.wig20"}, "cannot be like"),
        ({"source": ""}, "needs a source"),
        ({"tpyo": 1}, "tpyo"),
    ],
)
def test_a_faulty_file_is_refused_on_load(change, cause):
    document = copy.deepcopy(read_document())
    document["class"]["main.shares"].update(change)
    with pytest.raises(RulebookError, match=cause):
        Rulebook(document)


@pytest.mark.parametrize(
    ("parameter", "value"),
    [
        ("ticks", [{"from": "0", "value": "99999999999"}]),
        ("ticks", [{"from": "0", "value": "0.01"}, {"from": "100", "value": "50"}]),
        ("ticks_by_par", [{"from": "0", "value": "10"}]),
        ("static_collars", [{"from": "0.01", "percent": "100000"}]),
        ("dynamic_collars", [{"from": "0.01", "points": "99999999999"}]),
        ("expansion_factor", "150"),
        ("refuse_value_above", "99999999999999"),
        ("confirm_volume_above", {"percent_of_issue": "200"}),
        ("confirm_volume_above", {"fixed": "99999999999"}),
        ("min_cross_value", {"PLN": "99999999999999"}),
    ],
)
def test_an_absurd_figure_is_refused(parameter, value):
    with pytest.raises(RulebookError, match=f"{parameter}: .* is above the limit of"):
        rulebook.load([amendment(parameter, value)])
