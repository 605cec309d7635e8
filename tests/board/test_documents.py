import hashlib
import io

import openpyxl
import pytest
from django.core.files.base import ContentFile

from exchange.board import services, storage
from exchange.board.samples import complete_with_placeholders, placeholder_pdf
from exchange.refusal import Refusal
from tests import people
from tests.board.conftest import ANSWERS

PDF = placeholder_pdf().read()


@pytest.fixture
def draft(issuer):
    return services.open_case("test.application", issuer, {**ANSWERS, "series": "B"})


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "empty_file"),
        (b"<html><script></script></html>", "wrong_format"),
        (PDF[:100], "wrong_format"),
        (b"PK\x03\x04 not really a workbook", "wrong_format"),
    ],
)
def test_a_file_is_judged_by_its_content_and_not_its_name(draft, issuer, content, reason):
    with pytest.raises(Refusal) as refused:
        services.attach(draft, issuer, "statute", ContentFile(content, name="statute.pdf"))
    assert (refused.value.reason, draft.documents.count()) == (reason, 0)


def test_a_file_past_the_size_limit_is_refused(draft, issuer, monkeypatch):
    monkeypatch.setattr(storage, "MAX_FILE_BYTES", len(PDF) - 1)
    with pytest.raises(Refusal, match="larger than the limit"):
        services.attach(draft, issuer, "statute", placeholder_pdf())


def test_a_file_is_stored_under_its_hash_and_served_as_a_download(draft, issuer):
    upload = ContentFile(PDF, name='C:\\files\\statut "spółki"\n.exe')
    document = services.attach(draft, issuer, "statute", upload)
    assert document.path.name == hashlib.sha256(PDF).hexdigest()
    assert document.name == 'statut "spółki".exe.pdf'
    response = people.signed_in(issuer).get(document.get_absolute_url())
    assert response.getvalue() == PDF
    assert response["Content-Type"] == "application/pdf"
    assert response["Content-Disposition"].startswith("attachment;")


def test_one_bad_file_refuses_the_whole_answer_and_a_workbook_is_welcome(office, case, issuer):
    services.request_information(case, office.officer, "The list of holders, please.")
    saved = io.BytesIO()
    openpyxl.Workbook().save(saved)
    workbook = ContentFile(saved.getvalue(), name="holders.xlsx")
    with pytest.raises(Refusal, match=r"notes\.doc"):
        services.answer(case, issuer, "Here.", [workbook, ContentFile(b"x", name="notes.doc")])
    services.answer(case, issuer, "Here.", [workbook])
    assert [each.name for each in case.events.get(step="answered").documents.all()] == [
        "holders.xlsx"
    ]


def test_replacing_a_filed_document_leaves_the_filed_one_in_place(case, issuer):
    filed = case.answers["statute"]
    services.attach(case, issuer, "statute", placeholder_pdf("second"))
    services.attach(case, issuer, "statute", placeholder_pdf("third"))
    assert [each.name for each in case.documents.all()] == [filed.name, "third.pdf"]


def test_an_earlier_document_can_be_referred_to_with_the_day_it_was_filed(case, draft, issuer):
    earlier = case.answers["statute"]
    services.refer(draft, issuer, "statute", earlier.pk)
    complete_with_placeholders(draft, issuer)
    line = services.submit(draft, issuer).lines[-1]
    assert line["sha256"] == earlier.sha256
    assert f"filed on 21 Dec 2026 in {case.number}" in line["reference"]


def test_only_what_the_organisation_itself_filed_can_be_referred_to(office, draft, issuer, rival):
    theirs = office.file("test.application", rival, ANSWERS).answers["statute"]
    other_draft = services.open_case("test.application", issuer, ANSWERS)
    unfiled = services.attach(other_draft, issuer, "statute", placeholder_pdf())
    for document_id in (theirs.pk, unfiled.pk, 10**30):
        with pytest.raises(Refusal, match="filed no such document"):
            services.refer(draft, issuer, "statute", document_id)


def test_a_file_lost_from_storage_is_reported_as_such(draft, issuer):
    document = services.attach(draft, issuer, "statute", placeholder_pdf("soon lost"))
    document.path.unlink()
    assert people.signed_in(issuer).get(document.get_absolute_url()).status_code == 410


def test_typesetting_markup_in_an_answer_is_printed_and_not_run(office, issuer):
    series = '#panic("run") ] $ \\ "Żółć" #read("/etc/hostname")'
    case = office.file("test.application", issuer, {**ANSWERS, "series": series})
    response = people.signed_in(issuer).get(f"/cases/{case.pk}/versions/1/pdf/")
    assert response.getvalue().startswith(b"%PDF-")
