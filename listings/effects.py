"""What a resolution on admission or introduction says and does."""

from collections.abc import Iterator
from typing import Any

from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock, rulebook
from exchange.board import notices
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Effect
from exchange.refusal import Refusal
from exchange.trading import instruments, outbox, rules
from exchange.trading.models import Instrument
from exchange.web import figures
from listings import conditions, eligibility, terms, trading_days
from listings.models import START, Admission, Introduction
from listings.scope import DEBT, Answers, Scope, issuer_of


def wording(case: Case, agreed: Answers) -> Iterator[str]:
    filed = case.answers
    scope = Scope.of(filed)
    about = {
        "quantity": figures.quantity(filed["quantity"]),
        "instruments": scope.noun,
        "issuer": case.organisation,
        "identity": _identity(filed),
    }
    issue = _("%(quantity)s %(instruments)s of %(issuer)s (%(identity)s)") % about
    if scope.admits:
        part = _("parallel market") if filed["segment"] == "parallel" else _("main market")
        part = part if filed["segment"] else _("regulated market")
        yield _("%(issue)s are admitted to the %(part)s.") % {"issue": issue, "part": part}
    if not scope.introduces:
        return
    yield _("%(issue)s are introduced to trading on %(market)s from %(day)s.") % {
        "issue": _("They") if scope.admits else issue,
        "day": localize(agreed["first_day"]),
        "market": _("the regulated market") if scope.regulated else scope.market_title,
    }
    if filed["further_series"]:
        yield _("They join the instruments that already trade under that ISIN.")
    else:
        yield from _trading_terms(scope, filed, agreed)
    yield _("Trading starts only once these conditions are met, if need be on a later day: %s.") % (
        "; ".join(_lower_first(str(each.title)) for each in conditions.of(case))
    )


def effects(resolution: Resolution) -> Iterator[Effect]:
    filed = resolution.case.answers
    scope = Scope.of(filed)
    if scope.admits:
        yield Effect("admit", _("Admission to the regulated market"), _admit)
    if filed["us_issuer"]:
        title = _("Publication of the statement on US restrictions")
        yield Effect("us_statement", title, _publish_us_statement)
    if not scope.introduces:
        return
    yield Effect("introduce", _("Introduction to trading"), _introduce)
    required = conditions.of(resolution.case)
    if filed["further_series"]:
        title, day = _("The new series joins its ISIN"), resolution.terms["first_day"]
        yield Effect(START, title, _join, on=day, conditions=required)
    else:
        # The engine itself waits for the first day.
        yield Effect(START, _("Confirmation of the first trading day"), _start, conditions=required)


def _identity(filed: Answers) -> str:
    series = filed["series"] and _("series %s") % filed["series"]
    isin = filed["isin"] and f"ISIN {filed['isin']}"
    return ", ".join(filter(None, (series, isin)))


def _lower_first(text: str) -> str:
    return text[:1].lower() + text[1:]


def _trading_terms(scope: Scope, filed: Answers, agreed: Answers) -> Iterator[str]:
    unit = "%" if scope.kind in DEBT else terms.trading_currency(filed, agreed)
    about = {"symbol": agreed["symbol"], "price": figures.price(agreed["reference"], unit)}
    yield _("They trade as %(symbol)s, from a reference price of %(price)s.") % about
    if agreed["class_key"]:
        yield _("Their class is “%s”.") % _(rulebook.load().classes[agreed["class_key"]].title)
    if agreed["last_day"]:
        yield _("Their last trading day is %s.") % localize(agreed["last_day"])


def _issue(resolution: Resolution) -> dict[str, Any]:
    filed = resolution.case.answers
    return {
        "resolution": resolution,
        "issuer": resolution.case.organisation,
        "market": filed["market"],
        "kind": filed["kind"],
        "series": filed["series"] or "",
        "isin": filed["isin"] or "",
        "quantity": filed["quantity"],
    }


def _admit(resolution: Resolution) -> None:
    Admission.objects.create(**_issue(resolution))


def _publish_us_statement(resolution: Resolution) -> None:
    stated = ("us_restriction", "us_legal_basis", "us_details", "us_expiry")
    lines = [line for line in resolution.version.lines if line["key"] in stated]
    paragraph = "§ 3a(4)" if Scope.of(resolution.case.answers).admits else "§ 14a(4)"
    notices.publish(
        _("%s: statement on US restrictions on trading") % resolution.case.organisation,
        "\n".join(f"{line['title']}: {line['text']}" for line in lines),
        source=f"Detailed Rules I {paragraph}",
        subject=resolution.terms.get("symbol", ""),
        resolution=resolution,
    )


def _introduce(resolution: Resolution) -> None:
    filed, agreed = resolution.case.answers, resolution.terms
    scope, issuer = Scope.of(filed), issuer_of(resolution.case)
    further = bool(filed["further_series"])
    Introduction.objects.create(
        **_issue(resolution),
        admission=eligibility.find_admission(scope, issuer, filed) if scope.regulated else None,
        symbol=eligibility.host(scope, issuer, filed["isin"]).symbol
        if further
        else agreed["symbol"],
        further_series=further,
        first_day=agreed["first_day"],
        last_day=agreed["last_day"],
    )


def _start(resolution: Resolution) -> None:
    """Conditions met late move the first day, as a debut never begins in mid-session."""
    listing = terms.listing(resolution.case, resolution.terms)
    first = max(listing["first_day"], trading_days.next_session(rules.calendar()))
    if listing["last_day"] and first > listing["last_day"]:
        message = _("No session is left: the last trading day was set for %s.")
        raise Refusal(
            "no_session", message % localize(listing["last_day"]), "Detailed Rules I § 17-19"
        )
    listing |= {"first_day": first, "reason": str(resolution)}
    instrument = instruments.list_instrument(**listing)
    Introduction.objects.filter(resolution=resolution).update(
        instrument=instrument, first_day=first
    )
    title = _("%(symbol)s starts trading on %(day)s") % {
        "symbol": instrument,
        "day": localize(first),
    }
    _announce(resolution, instrument, title)


def _join(resolution: Resolution) -> None:
    filed = resolution.case.answers
    outbox.locked()
    instrument = eligibility.host(Scope.of(filed), issuer_of(resolution.case), filed["isin"])
    issued = instrument.issued + filed["quantity"]
    instruments.update_listing(instrument, issued=issued, reason=str(resolution))
    Introduction.objects.filter(resolution=resolution).update(
        instrument=instrument, first_day=rules.calendar().on_or_after(clock.today())
    )
    about = {"symbol": instrument, "issued": figures.quantity(issued)}
    _announce(resolution, instrument, _("%(symbol)s now has %(issued)s in trading") % about)


def _announce(resolution: Resolution, instrument: Instrument, title: str) -> None:
    body = _("The conditions of %(resolution)s are met. %(name)s, ISIN %(isin)s, %(market)s.") % {
        "resolution": resolution,
        "name": instrument.name,
        "isin": instrument.isin,
        "market": instrument.market_title,
    }
    notices.publish(
        title, body, source=resolution.basis, subject=instrument.symbol, resolution=resolution
    )
