import pytest
from playwright.sync_api import expect

from exchange.board.models import Case
from exchange.board.samples import placeholder_pdf

pytestmark = pytest.mark.django_db(transaction=True, databases="__all__")


def pdf(name):
    content = placeholder_pdf(name).read()
    return {"name": f"{name}.pdf", "mimeType": "application/pdf", "buffer": content}


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("main").get_by_role("link", name=name).first.click()


def test_an_application_goes_from_a_draft_through_a_request_to_the_register(visit, office, issuer):
    filer = visit("/cases/new/", issuer)
    follow(filer, "Test application")
    press(filer, "Start a draft")
    filer.get_by_label("Kind of instrument").select_option("Shares")
    filer.get_by_label("Series").fill("B")
    filer.get_by_label("Equity in PLN").fill("a lot")
    filer.get_by_label("Yes").check()
    expect(filer.get_by_label("Legal opinion")).to_be_visible()
    expect(filer.locator("#item-equity .field-errors")).to_be_visible()
    filer.get_by_label("Equity in PLN").fill("1 500 000,50")
    for row in (1, 2, 3):
        filer.get_by_label(f"Name, row {row}").fill(f"Fund {row}")
        filer.get_by_label(f"Held, row {row}").fill(f"{row}0 000")
    filer.get_by_label("Legal opinion").set_input_files(pdf("opinion"))
    filer.get_by_label("Articles of association").set_input_files({**pdf("x"), "buffer": b"MZ"})
    expect(filer.locator("#item-statute")).to_contain_text("not in an accepted format")
    expect(filer.locator("#checklist")).to_contain_text("2 items to complete")
    filer.reload()
    expect(filer.get_by_label("Name, row 3")).to_have_value("Fund 3")
    filer.get_by_label("Articles of association").set_input_files(pdf("statute"))
    filer.get_by_label("freely transferable").check()
    press(filer, "Submit")
    expect(filer.get_by_role("heading", level=1)).to_contain_text("series B Submitted")

    officer = visit("/", office.officer)
    follow(officer, "Review a filing")
    follow(officer, "Review the file")
    statute = officer.get_by_role("group", name="Articles of association")
    statute.get_by_label("Deficient").check()
    statute.get_by_label("Note").fill("Page 3 is missing.")
    press(officer, "Request information")
    press(officer, "Request information")
    expect(officer.get_by_role("heading", level=1)).to_contain_text("Information requested")

    filer.goto("/")
    follow(filer, "Answer the exchange")
    expect(filer.locator(".alert-warning")).to_contain_text("Page 3 is missing.")
    follow(filer, "Change the form")
    filer.get_by_label("Articles of association").set_input_files(pdf("whole-statute"))
    press(filer, "Continue to your answer")
    filer.get_by_label("Your answer").fill("The whole document is attached.")
    press(filer, "Answer")
    expect(filer.get_by_role("heading", name="What was filed")).to_contain_text("Version 2")

    officer.reload()
    follow(officer, "Review the file")
    press(officer, "Find the file complete")
    follow(officer, "Draft the resolution")
    officer.get_by_label("First day of trading").fill("1.03.2027")
    officer.get_by_label("Await registration").check()
    press(officer, "Put on the agenda")
    expect(officer.locator(".field-errors")).to_contain_text("Give reasons for waiving it")
    officer.get_by_label("Reasons for waiving").fill("A new issue will cover the shortfall.")
    press(officer, "Put on the agenda")
    expect(officer.get_by_text("Series B first trades on 2027-03-01.")).to_be_visible()

    for member in office.board[:2]:
        page = visit("/agenda/", member)
        follow(page, "Introduction of series B")
        press(page, "Vote for")
        expect(page.locator(".alert-success")).to_be_visible()
    expect(page.locator(".alert-success")).to_have_text("Resolution 1/2026 has passed.")

    visitor = visit("/resolutions/?q=series", width=375)
    follow(visitor, "Introduction of series B")
    expect(visitor.get_by_role("article")).to_contain_text("This requirement is waived: Equity")
    expect(visitor.get_by_role("main")).not_to_contain_text("shortfall")
    assert Case.objects.get().answers["holders"][2] == {"name": "Fund 3", "held": 30_000}


def test_a_rule_is_amended_in_a_table_with_the_change_shown_as_it_is_typed(visit, office):
    page = visit("/cases/new/", office.officer)
    follow(page, "Amend a trading rule")
    page.get_by_label("Class").select_option("main.wig20")
    page.wait_for_url("**/?class_key=main.wig20")
    press(page, "Amend: Dynamic collars, by reference price")
    page.get_by_label("± percent, row 2").fill("4,5")
    page.get_by_label("In force from").fill("2026-12-28")
    page.get_by_label("Grounds").fill("Too many haltings.")
    expect(page.locator("#item-change")).to_contain_text("from 0.20: ±4.5%")
    expect(page.locator("#checklist")).to_contain_text("Not met")
    page.get_by_label("In force from").fill("2027-01-04")
    press(page, "Submit")
    follow(page, "Draft the resolution")
    press(page, "Put on the agenda")
    expect(page.locator(".paragraphs")).to_contain_text("From 4 Jan 2027")
