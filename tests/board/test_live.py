"""Against every real process. The tests share an exchange, whose clock only moves forward."""

import pytest

from tests.waiting import eventually

pytestmark = pytest.mark.live


def resolve(venue, procedure, **answers):
    officer, body = venue.api("officer"), {"grounds": "A test", **answers}
    case = officer.post("cases/", json={"procedure": procedure, "answers": body}).json()
    officer.post(f"cases/{case['id']}/submit/").raise_for_status()
    case = officer.post(f"cases/{case['id']}/propose/", json={"outcome": "granted"}).json()
    for member in ("board_1", "board_2"):
        path = f"agenda/{case['proposal']['id']}/vote/"
        venue.api(member).post(path, json={"choice": "for"}).raise_for_status()
    assert officer.get(f"cases/{case['id']}/").json()["state"] == "final"


def test_the_engine_follows_each_motion_on_its_day_and_not_before(venue):
    def offer(price, qty=10):
        order = {"id": f"{price}-{qty}", "symbol": "DEMO", "side": "buy", "qty": qty}
        return venue.api("trader_a").post("orders/", json={**order, "price": price}).json()

    resolve(venue, "trading.class", instruments="DEMO", band=1, effective="2026-12-22")
    days = [{"day": "2027-01-04", "state": "closed"}]
    resolve(venue, "trading.calendar", days=days)
    rule = {"class_key": "main.shares", "parameter": "trading_unit", "value": 100}
    resolve(venue, "trading.rule", **rule, effective="2027-01-05")
    auctions = {"class_key": "main.shares.two_auctions", "outside_swig80": True}
    resolve(venue, "trading.class", instruments="DEMO", **auctions, effective="2027-01-07")
    resting = venue.order("trader_a", "buy", 10, "59.99", validity="gtc")

    # Band 1 has a tick of 0.50 at this price, and orders do not outlive their tick.
    venue.move_clock("2026-12-22T10:00:00")
    assert offer("59.99")["reason"] == "tick"
    assert offer("59.50")["status"] == "open"
    path = f"orders/{resting['id']}/"
    eventually(lambda: venue.api("trader_a").get(path).json()["status"] != "open")

    venue.move_clock("2027-01-04T10:00:00")
    assert offer("59.00")["reason"] == "market_closed"

    venue.move_clock("2027-01-05T10:00:00")
    assert offer("58.50")["reason"] == "trading_unit"
    assert offer("58.50", qty=100)["status"] == "open"
    assert venue.book()["phase"] == "continuous"

    venue.move_clock("2027-01-07T10:00:00")
    eventually(lambda: venue.book()["phase"] == "opening_call")


def test_celery_beat_sweeps_what_fell_due_and_the_notice_is_mailed(venue):
    """Some of the demo's applications await a decision, and by March their time has run out."""
    venue.move_clock("2027-03-01T07:00:00")

    def overdue():
        inbox = venue.api("officer").get("inbox/").json()["results"]
        return any(each["title"].startswith("The time to decide ran out") for each in inbox)

    def mailed():
        letters = (venue.data / "mail").glob("*")
        return any("The time to decide ran out" in each.read_text() for each in letters)

    eventually(overdue, seconds=120)
    eventually(mailed, seconds=120)
