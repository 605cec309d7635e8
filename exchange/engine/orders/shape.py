"""Whether an order's terms make sense together, whatever the market."""

from typing import Final, get_args

from exchange.engine.messages import invalid
from exchange.engine.terms import Terms
from exchange.rulebook import money
from exchange.rulebook.vocabulary import OrderType, Side, Validity

NEEDS_PRICE: Final = frozenset({"limit", "stop_limit"})
TAKES_PRICE: Final = NEEDS_PRICE | {"peg"}
NEEDS_STOP: Final = frozenset({"stop_limit", "stop_loss"})

_CHOICES: Final = {
    "side": get_args(Side),
    "type": get_args(OrderType),
    "validity": get_args(Validity),
}


def check_shape(terms: Terms) -> None:
    for field, choices in _CHOICES.items():
        if getattr(terms, field) not in choices:
            raise invalid("bad_choice", field=field, choices=", ".join(choices))
    check_count("qty", terms.qty)
    check_count("min_qty", terms.min_qty, most=terms.qty)
    check_count("display", terms.display)
    for field, value, needs, takes in (
        ("price", terms.price, NEEDS_PRICE, TAKES_PRICE),
        ("stop", terms.stop, NEEDS_STOP, NEEDS_STOP),
    ):
        check_figure(field, value)
        if value is None and terms.type in needs:
            raise invalid("type_needs", type=terms.type, field=field)
        if value is not None and terms.type not in takes:
            raise invalid("type_excludes", type=terms.type, field=field)
    if (terms.validity == "gtd") != (terms.until_date is not None):
        timed = terms.validity == "gtt"
        raise invalid("until_time_needed" if timed else "until_date_needed", field="until")
    if (terms.validity == "gtt") != (terms.until_ms is not None):
        raise invalid("until_time_needed", field="until")


def check_count(field: str, count: int | None, most: int = money.MAX_QTY) -> None:
    if count is not None and not 1 <= count <= most:
        raise invalid("bad_integer", field=field, least=1, most=most)


def check_figure(field: str, scaled: int | None, most: int = money.MAX_PRICE) -> None:
    if scaled is not None and not 0 < scaled <= most:
        raise invalid("bad_price", field=field, most=most // money.SCALE)
