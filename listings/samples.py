"""Fictional answers that complete any application, for the demo and for tests."""

from datetime import timedelta
from typing import Any

from exchange import clock
from exchange.trading import demo, rules
from listings.scope import DEBT, Kind, Scope


def fictional_isin(number: int) -> str:
    return demo.fictional_isin(f"FIKC{number:05}")


def answers(scope: Scope, number: int = 1) -> dict[str, Any]:
    """Facts that meet every threshold. `number` tells one issue from another."""
    today, calendar = clock.today(), rules.calendar()
    month_ago, maturity = today - timedelta(days=30), today + timedelta(days=3 * 365)
    is_debt = scope.kind in DEBT
    quantity, price = (50_000, 1000) if is_debt else (10_000_000, 20)
    last_days = {Kind.RIGHTS_TO_SHARES: calendar.add(today, 30)}
    return {
        **dict.fromkeys(_NO, False),
        **dict.fromkeys(_YES, True),
        **dict.fromkeys(_PAST_DAYS, month_ago),
        **_TEXTS,
        "series": f"S{number}",
        "isin": fictional_isin(number),
        "symbol": f"FIKC{number}",
        "description": "Fixed-rate bearer bonds" if is_debt else f"Bearer {scope.noun}",
        "quantity": quantity,
        "par": price if is_debt else 1,
        "issue_price": price,
        "issue_value": quantity * price,
        "expected_price": price,
        "first_reference": price,
        "maturity": maturity,
        "first_day": calendar.add(today, 5),
        "last_day": calendar.add(maturity, -10) if is_debt else last_days.get(scope.kind),
        "subscription_ends": calendar.add(today, 15),
        **_FIGURES,
    }


_NO = (
    "further_series",
    "applied_elsewhere",
    "shares_elsewhere",
    "farmland",
    "passported",
    "has_supplements",
    "has_final_terms",
    "lock_up",
    "us_issuer",
    "fund_register_required",
    "assessed",
    "weekly",
    "close_with_right",
)
_YES = ("fully_paid", "public_character", "document_required", "price_known")
_PAST_DAYS = (
    "issue_date",
    "allotment_date",
    "document_published",
    "document_approved",
    "opinion_date",
    "price_announced",
    "rights_admissible",
)
_FIGURES = {
    "share_capital": 10_000_000,
    "equity": 85_000_000,
    "book_value": 85_000_000,
    "total_shares": 10_000_000,
    "total_votes": 10_000_000,
    "admitted_shares": 10_000_000,
    "float_shares": 3_000_000,
    "float_holders": 1_200,
    "holders": 1_203,
    "investors": 140,
    "months_traded": 0,
    "new_shares": 2_500_000,
    "new_share_price": 40,
    "share_close": 56,
}
_TEXTS = {
    "segment": "official",
    "currency": "PLN",
    "product_type": "etn",
    "leverage": "b",
    "legal_basis": "Resolution 1 of the issuer's general meeting.",
    "payment": "In cash",
    "underlying": "The Fictional 20 index",
    "offer_prices": "PLN 20.00 for new and existing shares alike",
    "ownership": "Three founders hold 70%. No other holder reaches 5%.",
    "distribution": "A public offer to retail and institutional investors.",
    "document_link": "https://issuer.example/prospectus",
    "later_events": "None.",
    "exemption": "The offer was made to qualified investors only.",
    "opinion_firm": "Imaginary Securities S.A.",
    "market_maker": "Pretend Brokerage S.A.",
    "fund_duties": "Net asset value is published on the issuer's website each day.",
    "disclosure": "Accounts, terms and a daily valuation are on the issuer's website.",
    "product_conditions": "The terms tie the price to an index that is published daily.",
}
