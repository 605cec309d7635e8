from datetime import datetime

import pytest
from django.core.files.base import ContentFile

from exchange import clock
from exchange.accounts.demo import fictional_lei
from exchange.accounts.roles import Role
from exchange.refusal import Forbidden
from exchange.tables import TableError, writing
from members import duties
from members.codes import gaps, providing, reading, sealing
from members.codes.mappings import checked
from members.models import LongCode
from tests import people
from tests.members.session import refusal

pytestmark = pytest.mark.django_db(databases="__all__")

LEI = fictional_lei("investor")
PESEL = "PL00210100004"
ROWS = [(11, "entity", LEI), (12, "person", PESEL), (13, "algorithm", "007")]
HEADINGS = ("Short code", "Type", "Long code")


def upload(firm, rows=ROWS, **options):
    return providing.upload(firm.supervisor, writing.to_csv(HEADINGS, rows), **options)[0]


def problems(firm, rows):
    with pytest.raises(TableError) as error:
        upload(firm, rows)
    return [(each.place.row, each.place.heading) for each in error.value.problems]


def held(firm):
    return [tuple(each) for each in reading.long_codes(firm.supervisor, firm.member).values()]


@pytest.mark.parametrize(
    "content",
    [
        writing.to_xlsx(HEADINGS, ROWS),
        (
            f"Kody klientów\n\nKod skrócony;Rodzaj;Kod pełny\n11;Osoba prawna;{LEI.lower()}\n"
            "12;osoba fizyczna;PL 00210100004\n13;Algorytm;007\n"
        ).encode("cp1250"),
    ],
    ids=["excel", "polish"],
)
def test_a_file_reads_alike_however_it_was_saved(firm, content):
    answer = people.api(firm.supervisor).post(
        "/api/v1/short-codes/import/", {"file": ContentFile(content, "codes")}, format="multipart"
    )
    assert answer.json()["added"] == 3
    assert held(firm) == ROWS


def test_each_bad_row_is_named_and_nothing_is_kept(firm):
    rows = [
        (11, "entity", LEI),
        (12, "entity", LEI[:-1] + "X"),
        (13, "person", "PL00210100005"),
        (14, "robot", "R1"),
        (11, "person", PESEL),
        (2, "entity", LEI),
        (2**32, "entity", LEI),
        (210100, "person", PESEL),
    ]
    long, short = "Long code", "Short code"
    expected = [(3, long), (4, long), (5, "Type"), (6, short), (7, short), (8, short), (9, short)]
    assert problems(firm, rows) == expected
    assert not LongCode.objects.exists()


def test_a_short_code_keeps_its_long_code_unless_corrected(firm):
    upload(firm)
    assert upload(firm, [*ROWS, (14, "entity", LEI)]) == (1, 0, 3)
    assert problems(firm, [(11, "person", PESEL)]) == [(2, "Short code")]
    assert upload(firm, [(11, "person", PESEL)], correct=True) == (0, 1, 0)
    assert held(firm)[0] == (11, "person", PESEL)
    assert LongCode.objects.filter(short_code=11).count() == 2


def test_an_export_can_be_uploaded_again(firm):
    upload(firm)
    for file_type in writing.MEDIA_TYPES:
        exported = reading.export(firm.supervisor, firm.member, file_type).getvalue()
        assert providing.upload(firm.supervisor, exported)[0] == (0, 0, 3)


def test_a_stored_code_opens_only_with_the_key_and_on_its_own_row(firm, settings):
    upload(firm)
    rows = list(LongCode.objects.all())
    assert PESEL[2:].encode() not in bytes(rows[1].sealed)
    assert len({len(row.sealed) for row in rows}) == 1
    key = settings.DATA_DIR / sealing.KEY_FILE
    assert key.stat().st_mode & 0o077 == 0
    away = key.rename(key.with_name("away"))
    assert (refusal(held, firm).reason, key.exists()) == ("key_unusable", False)
    away.rename(key)
    assert held(firm) == ROWS
    LongCode.objects.filter(pk=rows[0].pk).update(sealed=rows[1].sealed)
    assert refusal(held, firm).reason == "key_unusable"


def test_only_the_supervisor_and_entitled_staff_read_and_each_reading_is_logged(firm):
    upload(firm)
    others = [people.user(role) for role in (Role.ADMINISTRATOR, Role.SUPERVISING_BROKER)]
    for person in (*others, firm.trader, firm.office.board[0]):
        with pytest.raises(Forbidden):
            reading.long_codes(person, firm.member, [12], purpose="Curiosity")
    officer = firm.office.officer
    assert refusal(reading.long_codes, officer, firm.member, [12]).reason == "no_purpose"
    assert reading.long_codes(officer, firm.member, [12], purpose="An alert")[12].long_code == PESEL
    held(firm)
    logged = [(each.actor, each.details) for each in reading.readings(officer, firm.member)]
    assert logged == [
        (firm.supervisor, {"short_codes": "all", "purpose": ""}),
        (officer, {"short_codes": [12], "purpose": "An alert"}),
    ]
    assert reading.readings(firm.supervisor, firm.member).get().actor == firm.supervisor


def test_a_code_without_its_long_code_is_chased_and_then_escalated(session, firm):
    providing.provide(firm.supervisor, [checked(*ROWS[0])])
    session.at("2026-12-23T10:00")
    session.enter(firm, client_code=11, execution_code=13)
    session.enter(firm, client_code=1, decision_code=12)
    session.rig.project()

    def told_at(moment):
        session.at(moment)
        gaps.sweep()
        gaps.sweep()
        readers = (firm.supervisor, firm.office.officer)
        return [each.notices.filter(title__contains="long code").count() for each in readers]

    assert told_at("2026-12-23T12:30") == [0, 0]
    assert [gap.short_code for gap in gaps.open_gaps()] == [12, 13]
    after_christmas = datetime(2026, 12, 28, 12, tzinfo=clock.WARSAW)
    assert [need.due for need in duties.needs(firm.supervisor)] == [after_christmas]
    assert told_at("2026-12-28T11:59") == [1, 0]
    assert told_at("2026-12-28T12:01") == [2, 1]
    assert len(list(duties.needs(firm.office.officer))) == 1
    upload(firm)
    assert not gaps.open_gaps().exists()
