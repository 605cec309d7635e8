from datetime import date
from decimal import Decimal

import pytest
from django import forms
from django.core.exceptions import ValidationError
from django.template import Context, Template

from exchange.refusal import Refusal
from exchange.web.forms import DateField, DecimalField, IntegerField, refusals_on

DECIMAL, WHOLE, DAY = DecimalField(max_digits=12, decimal_places=3), IntegerField(), DateField()


@pytest.mark.parametrize(
    ("field", "meant", "spellings"),
    [
        (DECIMAL, Decimal("12.5"), ["12.50", "12,50", " 12,5 ", "12.500", "12,500000"]),
        (DECIMAL, Decimal("1234.5"), ["1 234,50", "1\xa0234,5", "1,234.50", "1.234,50"]),
        (DECIMAL, Decimal("0.035"), ["0,035", ".035", Decimal("0.035")]),
        (WHOLE, 1000, ["1000", "1 000", "1,000", "1000,00", 1000]),
        (DAY, date(2026, 12, 31), ["2026-12-31", "31.12.2026", "31/12/2026", "20261231"]),
        (DAY, date(2026, 4, 3), ["3.4.2026", "3 Apr 2026", "3 kwietnia 2026 r.", date(2026, 4, 3)]),
    ],
)
def test_every_usual_spelling_means_the_same(field, meant, spellings):
    assert [field.clean(typed) for typed in spellings] == [meant] * len(spellings)


@pytest.mark.parametrize(
    ("field", "typed", "cause"),
    [
        (DECIMAL, "12,500", "could be 12.500 or 12500"),
        (DECIMAL, "1.2345", "3 decimal places"),
        (DECIMAL, "NaN", "not a number"),
        (DECIMAL, "1e999", "out of range"),
        (DECIMAL, "9" * 5000, "not a number"),
        (DECIMAL, " ", "required"),
        (WHOLE, "1,5", "not a whole number"),
        (DAY, "03/04/2026", "ambiguous"),
        (DAY, "30.02.2026", "not a date"),
        (DAY, "46000", "like 2026-12-31"),
        (DAY, "9999-12-31", "like 2026-12-31"),
    ],
    ids=range(11),
)
def test_what_cannot_be_read_for_sure_is_refused_with_its_cause(field, typed, cause):
    with pytest.raises(ValidationError, match=cause):
        field.clean(typed)


class Ticket(forms.Form):
    price = DecimalField(help_text="Per <b>share</b>.")


def test_a_refusal_appears_beside_its_field_which_keeps_what_was_typed():
    form = Ticket({"price": "60,01"})
    with refusals_on(form):
        raise Refusal("collar", "Too high.", "IV § 58", field="price")
    drawn = str(form)
    assert form.errors == {"price": ["Too high. (IV § 58)"]}
    assert 'value="60,01"' in drawn
    assert 'aria-describedby="id_price_helptext id_price_error"' in drawn
    assert 'id="id_price_error"><div>Too high.' in drawn
    assert "Per &lt;b&gt;share" in drawn


def test_a_refusal_about_no_field_of_the_form_appears_above_it():
    form = Ticket({"price": "1"})
    with refusals_on(form):
        raise Refusal("closed", "The market is closed.", field="market")
    assert 'role="alert"><div>The market is closed.' in str(form)


@pytest.mark.parametrize(
    ("expression", "value", "shown"),
    [
        ("x|price", 600_100, "60.01"),
        ("x|price", 350, "0.035"),
        ("x|price", 0, "0.00"),
        ("x|price", None, "–"),
        ("x|price:'%'", Decimal("99.5"), "99.50%"),
        ("x|amount:'PLN'", -12_345_678_900, "-1,234,567.89\xa0PLN"),
        ("x|amount", 999_999_999_999_999_999, "99,999,999,999,999.9999"),
        ("x|quantity", 1_500_000, "1,500,000"),
        ("x", date(2026, 12, 21), "21 Dec 2026"),
    ],
)
def test_figures_are_shown_exactly(expression, value, shown):
    template = Template("{% load rynek %}{{ " + expression + " }}")
    assert template.render(Context({"x": value})) == shown
