import csv
import io
import re

import pytest
from django.db import connection

from exchange.accounts import invitations
from exchange.accounts.demo import fictional_lei
from exchange.accounts.models import AuditEntry, Organisation
from exchange.accounts.roles import Role
from exchange.board.models import RegulatorNotice
from exchange.engine import commands
from exchange.posttrade.models import Alert
from exchange.posttrade.surveillance import records
from exchange.refusal import Refusal
from exchange.trading import outbox
from exchange.trading.desk import rulings
from members.codes import mappings, providing
from tests import people
from tests.board.office import Office
from tests.trading.rig import order
from tests.web.routes import routes

pytestmark = pytest.mark.django_db(databases="__all__")
WATCHERS = {Role.REGULATOR, Role.CHAIR, Role.LISTING_OFFICER, Role.BOARD_MEMBER}
NOTICE = {"ground": "disruption", "title": "Order entry was down", "body": "For ten minutes."}


@pytest.fixture
def regulator():
    return people.user(Role.REGULATOR)


def titles():
    return list(RegulatorNotice.objects.reverse().values_list("title", flat=True))


def export(person, **body):
    body = {"day": "2026-12-21", "purpose": "Inquiry 7", **body}
    return people.api(person).post("/api/v1/order-records/", body, "json")


def rows_of(answer):
    return list(csv.DictReader(io.StringIO(answer.getvalue().decode("utf-8-sig")), delimiter=";"))


def possible_writes():
    """Every endpoint's unsafe methods, and every page that admits the regulator."""
    for route in routes():
        if route.is_public or re.match(r"/(accounts?|keys|api/v1/(keys|me))/", route.path):
            continue
        if route.is_endpoint:
            offered = getattr(route.view, "actions", None) or dir(route.view.cls)
            yield from ((m, route.path) for m in ("post", "put", "patch", "delete") if m in offered)
        elif Role.REGULATOR in getattr(route.view, "roles", ()):
            yield "post", route.path


def test_only_the_administrator_brings_in_the_regulator_and_it_needs_no_lei():
    admin = people.user(Role.ADMINISTRATOR)
    details = {"kind": "regulator", "name": "Test Authority"}
    assert people.api(admin).post("/api/v1/organisations/", details, "json").status_code == 201
    refused = people.api(admin).post("/api/v1/organisations/", details | {"kind": "member"}, "json")
    assert refused.json()["reason"] == "invalid_lei"
    authority = Organisation.objects.get(kind="regulator")
    assert invitations.invite(admin, authority, "first@test.example", [Role.REGULATOR])
    for other in people.user(Role.REGULATOR, of=authority), people.user(Role.CHAIR):
        with pytest.raises(Refusal):
            invitations.invite(other, authority, "second@test.example", [Role.REGULATOR])


def test_the_regulator_changes_nothing_by_any_route_but_its_own_account(floor, regulator):
    floor.deal("A", "A", 10, "60.00")
    floor.watch()
    pages, api = people.signed_in(regulator), people.api(regulator)
    body = {**NOTICE, "outcome": "explained", "reasons": "Fine.", "name": "Another name"}
    alert = Alert.objects.get().pk
    writes = [
        ("post", f"/surveillance/alerts/{alert}/"),
        ("post", f"/api/v1/alerts/{alert}/outcome/"),
    ]
    written = set()

    def note(execute, sql, *rest):
        written.update(re.findall(r'^(?:INSERT.*? INTO|UPDATE|DELETE FROM) "(\w+)"', sql))
        return execute(sql, *rest)

    with connection.execute_wrapper(note):
        for method, path in [*writes, *possible_writes()]:
            if path.startswith("/api/"):
                answer = getattr(api, method)(path, body, "json")
            else:
                answer = pages.post(path, body, headers={"HX-Request": "true"})
            assert answer.status_code < 500, path
        assert written <= {"accounts_apikey", "django_session"}
        assert export(regulator).status_code == 200
    assert written - {"accounts_apikey", "django_session"} == {"accounts_auditentry"}


def test_only_the_regulator_and_supervising_staff_reach_its_pages(floor):
    floor.deal("A", "A", 10, "60.00")
    floor.watch()
    notice = people.api(floor.chair).post("/api/v1/regulator-notices/", NOTICE, "json").json()["id"]
    alert = Alert.objects.get().pk
    for role in Role:
        person = floor.supervisor["A"] if role == Role.SUPERVISING_BROKER else people.user(role)
        pages, api = people.signed_in(person), people.api(person)
        answers = [
            *(pages.get(f"/surveillance/{path}/") for path in ("alerts", f"alerts/{alert}")),
            *(pages.get(f"/surveillance/{path}/") for path in ("notices", f"notices/{notice}")),
            *(api.get(f"/api/v1/{path}/") for path in ("alerts", f"alerts/{alert}")),
            *(api.get(f"/api/v1/regulator-notices/{path}") for path in ("", f"{notice}/")),
        ]
        assert {each.status_code for each in answers} == {200 if role in WATCHERS else 403}, role
        exports = role in WATCHERS - {Role.BOARD_MEMBER}
        answers = [pages.get("/surveillance/order-records/"), export(person)]
        assert {each.status_code for each in answers} == {200 if exports else 403}, role


def test_a_notice_reaches_the_regulators_people_and_its_address(
    floor, regulator, settings, mailoutbox, django_capture_on_commit_callbacks
):
    settings.SUPERVISOR_EMAIL = "authority@test.example"
    chair = people.api(floor.chair)
    unknown = chair.post("/api/v1/regulator-notices/", NOTICE | {"ground": "other"}, "json")
    assert list(unknown.json()["fields"]) == ["ground"]
    with django_capture_on_commit_callbacks(execute=True):
        chair.post("/api/v1/regulator-notices/", NOTICE, "json")
    assert [mail.to for mail in mailoutbox] == [[regulator.email], ["authority@test.example"]]
    assert regulator.notices.get().link == RegulatorNotice.objects.get().get_absolute_url()


def test_the_chairs_suspension_and_resumption_are_each_logged_once(floor):
    for command in commands.Suspend("DEMO"), commands.Resume("DEMO"):
        rulings.rule(command, by=floor.chair, reason="News is due.")
        floor.watch()
    assert (
        list(RegulatorNotice.objects.values_list("subject", "author"))
        == [("DEMO", floor.chair.pk)] * 2
    )


def test_a_suspension_by_the_rules_is_logged_and_so_is_its_end(floor):
    now = floor.rig.engine.now_ms
    outbox.decide(commands.SetEmbargo("DEMO", "test", ((now, now + 600_000),)))
    floor.settle()
    floor.at("10:30")
    floor.watch()
    assert titles() == ["Trading in DEMO is suspended", "Trading in DEMO resumes"]


def test_a_halting_at_the_static_collars_is_logged(floor):
    floor.at("16:55")
    floor.place("A", "buy", 10, "70.00")
    floor.place("B", "sell", 10, "70.00")
    floor.at("17:01")
    floor.watch()
    assert titles() == ["Trading in DEMO is halted"]


def test_a_members_penalty_is_logged_without_the_boards_reasons(floor):
    office, firm = Office(), floor.supervisor["A"].organisation
    case = office.file("members.penalty", office.officer, {"breach": "Layering."}, about=firm)
    office.resolve(case, terms={"penalty": "warning"}, reasons="Kept in the file.")
    assert RegulatorNotice.objects.get().body == f"{firm} is given a warning."


def test_the_records_follow_an_order_across_days_with_its_long_codes(floor, regulator):
    lei = fictional_lei("client")
    providing.provide(floor.supervisor["A"], [mappings.checked(101, "entity", lei)])
    codes = {"account": "client", "client_code": 101, "execution_code": 555}
    resting = floor.place("A", "buy", 100, "59.00", validity="gtc", **codes)
    floor.at("2026-12-22T10:00")
    floor.place("B", "sell", 30, "59.00", account="client", client_code=1)
    floor.send(commands.Modify("AA", resting, qty=50))
    floor.cancel("A", resting)
    floor.rig.send(order("off-tick", price="60.0001", member="BB", account="own"))
    floor.settle()

    assert [row["event"] for row in rows_of(export(regulator))] == ["entered"]
    rows = rows_of(export(regulator, day="2026-12-22"))
    assert [(r["event"], r["member"], r["qty"], r["client_long_code"]) for r in rows] == [
        ("entered", "BB", "30", "AGGR"),
        ("executed", "AA", "30", lei),
        ("executed", "BB", "30", "AGGR"),
        ("modified", "AA", "20", lei),
        ("removed", "AA", "20", lei),
        ("rejected", "BB", "10", ""),
    ]
    assert (rows[1]["trade_price"], rows[1]["execution_long_code"]) == ("59,00", "MISSING")
    assert len(rows_of(export(regulator, day="2026-12-22", member="aa"))) == 3
    assert export(regulator, file_type="xlsx").getvalue().startswith(b"PK")
    read = AuditEntry.objects.filter(action="long_codes.read", actor=regulator)
    assert [entry.details["purpose"] for entry in read] == ["Inquiry 7"] * 4


def test_a_wrong_request_for_records_names_its_field(floor, regulator):
    days = [("day", "9999-12-31"), ("day", "0001-01-01")]
    names = [("member", "ZZ"), ("symbol", "NONE"), ("file_type", "pdf"), ("purpose", " ")]
    for field, value in days + names:
        assert list(export(regulator, **{field: value}).json()["fields"]) == [field]


def test_too_many_records_are_refused_before_any_long_code_is_read(floor, regulator, monkeypatch):
    monkeypatch.setitem(records.MAX_ROWS, "csv", 3)
    floor.deal("A", "B", 10, "60.00")
    floor.settle()
    assert export(regulator).json()["reason"] == "too_many"
    assert not AuditEntry.objects.filter(actor=regulator, action__contains="code").exists()
    assert len(rows_of(export(regulator, member="AA"))) == 2
