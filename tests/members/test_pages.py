"""Each page and endpoint shows a member its own records, in the same queries however many."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from exchange import clock
from exchange.accounts.roles import Role
from exchange.board import access, services
from exchange.board.models import Penalty
from members.codes import providing
from members.codes.mappings import checked
from members.market_making import reliefs
from members.procedures import PROCEDURES
from tests import people
from tests.members.firm import Firm

pytestmark = pytest.mark.django_db(databases="__all__")

PRIVATE_PAGES = ["/membership/", "/brokers/", "/codes/", "/market-making/", "/penalties/"]
PRIVATE_PAGES += ["/market-making/reliefs/"]
PRIVATE_LISTS = [
    f"/api/v1/{name}/"
    for name in (
        *("memberships", "member-applications", "member-measures", "brokers", "penalties"),
        *("short-codes", "missing-long-codes", "market-making-agreements"),
        *("market-making-days", "market-making-reliefs"),
    )
]
PUBLIC = ["/members/", "/market-makers/", "/api/v1/members/", "/api/v1/market-makers/"]


def furnish(firm):
    """One record of every kind."""
    firm.agreement = firm.make_market("DEMO")
    firm.agreement.days.create(day=clock.today(), required_percent=50, due_ms=1000)
    firm.relief = reliefs.report(firm.supervisor, firm.agreement, "Our systems are down.", 5)
    firm.case = firm.certify(legal_name=firm.trader.name)
    firm.decide(firm.move("penalty"), penalty="fine", amount="2000")
    firm.decide(firm.move("day_suspension", ground="safety"))
    providing.provide(firm.supervisor, [checked(4711, "algorithm", "SECRET")])
    firm.member.code_gaps.create(short_code=4712, first_used_at=clock.now(), due_at=clock.now())
    return firm


@pytest.fixture
def furnished(session, firm):
    return furnish(firm)


def test_no_list_shows_one_member_anothers_records(furnished):
    rival = Firm(furnished.office, "BBB")
    theirs = [furnished.organisation.name, furnished.trader.name, "AAA:", '"AAA"', ">4711", ">4712"]
    theirs.append(furnished.relief.reason)
    for client_of, paths in ((people.signed_in, PRIVATE_PAGES), (people.api, PRIVATE_LISTS)):
        own, other = client_of(furnished.supervisor), client_of(rival.supervisor)
        for path in paths:
            assert any(mark in own.get(path).text for mark in theirs), path
            answer = other.get(path)
            assert answer.status_code == 200
            assert not any(mark in answer.text for mark in theirs), path
            assert "SECRET" not in own.get(path).text


def test_anothers_record_cannot_be_reached_by_its_address(furnished):
    rival, penalty = Firm(furnished.office), Penalty.objects.get().pk
    broker, agreement, relief = furnished.trader.pk, furnished.agreement.pk, furnished.relief.pk
    pages, api = people.signed_in(rival.supervisor), people.api(rival.supervisor)
    read = [f"brokers/{broker}/", f"market-making/{agreement}/", f"penalties/{penalty}/proof/"]
    read += ["members/AAA/brokers/", "members/AAA/codes/"]
    for path in read:
        assert pages.get(f"/{path}?file_type=csv").status_code == 404, path
    for path in (*read, f"brokers/{broker}/change/", f"market-making/reliefs/{relief}/end/"):
        assert pages.post(f"/{path}", {"change": "withdraw"}).status_code == 404, path
    for path in (
        *("memberships/AAA/", f"member-applications/{furnished.case.pk}/", f"brokers/{broker}/"),
        *(f"penalties/{penalty}/", f"market-making-agreements/{agreement}/"),
        *(f"market-making-reliefs/{relief}/", "brokers/export/?member=AAA"),
    ):
        assert api.get(f"/api/v1/{path}").status_code == 404, path
    changes = ("verify", "grant-profile", "withdraw-profile", "end-certificate", "keys")
    for path in (
        *(f"brokers/{broker}/{change}/" for change in changes),
        *("short-codes/read/", "short-codes/export/", f"penalties/{penalty}/check-proof/"),
        f"market-making-agreements/{agreement}/exceptional-circumstances/",
        f"market-making-reliefs/{relief}/end/",
    ):
        body = {"member": "AAA", "short_codes": [4711], "name": "Key"}
        assert api.post(f"/api/v1/{path}", body, format="json").status_code == 404, path


@pytest.mark.parametrize("role", [Role.TRADER, Role.ISSUER_ADMIN, Role.ADMINISTRATOR])
def test_personal_data_is_closed_to_other_roles(furnished, role):
    api = people.api(furnished.trader if role == Role.TRADER else people.user(role))
    for name in ("brokers", "short-codes", "missing-long-codes", "member-applications"):
        assert api.get(f"/api/v1/{name}/").status_code == 403
    assert api.get("/api/v1/penalties/").json()["results"] == []


def test_lists_take_the_same_queries_as_members_are_added(furnished):
    officer = furnished.office.officer
    pages, api = people.signed_in(officer), people.api(officer)
    staff_pages = ["/codes/missing/", "/members/AAA/", "/members/AAA/brokers/", *PRIVATE_PAGES[3:]]

    def queries():
        counts = {}
        for path in (*PUBLIC, *staff_pages, *PRIVATE_LISTS):
            with CaptureQueriesContext(connection) as made:
                assert (api if "api" in path else pages).get(path).status_code == 200, path
            counts[path] = len(made)
        return counts

    queries()
    before = queries()
    furnish(Firm(furnished.office))
    people.user(Role.TRADER, of=furnished.organisation)
    assert queries() == before


@pytest.mark.parametrize("let_in", [True, False])
def test_every_form_opens_empty_for_a_member_and_for_a_firm_that_is_none(office, let_in):
    firm = Firm(office, let_in=let_in)
    for person in (firm.supervisor, office.officer):
        client = people.signed_in(person)
        for procedure in PROCEDURES:
            if access.may_open(person, procedure):
                case = services.open_case(procedure.key, person, about=firm.organisation)
                assert client.get(f"/cases/{case.pk}/edit/").status_code == 200, procedure.key


@pytest.mark.parametrize(
    "code", [None, 7, {"short_code": 10**30, "type": "entity", "long_code": "X"}, {"type": []}]
)
def test_a_malformed_code_is_a_clear_error(firm, code):
    answer = people.api(firm.supervisor).post("/api/v1/short-codes/", {"codes": [code]}, "json")
    assert answer.status_code == 400


def test_codes_go_in_and_come_out_over_rest(firm):
    api, code = (
        people.api(firm.supervisor),
        {"short_code": 5, "type": "algorithm", "long_code": "A"},
    )
    assert api.post("/api/v1/short-codes/", {"codes": [code]}, "json").json()["added"] == 1
    read = api.post("/api/v1/short-codes/read/", {"short_codes": [5, 6]}, "json")
    assert read.json() == {"codes": [code]}
