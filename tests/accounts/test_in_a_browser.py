from playwright.sync_api import expect

from exchange.accounts import demo
from exchange.accounts.roles import Role
from tests import people
from tests.browsing import sign_in, sign_in_to_demo


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_an_issuer_registers_is_verified_and_brings_in_a_colleague(visit):
    officer = people.user(Role.LISTING_OFFICER)
    issuer = visit("/")
    issuer.get_by_role("link", name="Register an issuer").click()
    issuer.get_by_label("Registered name").fill("Unreal Mining S.A.")
    issuer.get_by_label("LEI").fill("DEMO00UNREALMINING00")
    issuer.get_by_label("Your full name").fill("Issuer administrator")
    issuer.get_by_label("Work e-mail address").fill("office@unreal.example")
    issuer.get_by_label("Password").fill(people.PASSWORD)
    press(issuer, "Register")
    expect(issuer.get_by_label("LEI")).to_be_focused()
    issuer.get_by_label("LEI").fill(demo.fictional_lei("unreal"))
    issuer.get_by_label("Password").fill(people.PASSWORD)
    press(issuer, "Register")
    expect(issuer.get_by_text("The exchange is verifying your registration")).to_be_visible()

    staff = visit("/")
    sign_in(staff, officer.email)
    staff.get_by_role("link", name="Verify Unreal Mining S.A.").click()
    press(staff, "Verify")
    expect(staff.get_by_text("Unreal Mining S.A. is verified.")).to_be_visible()

    issuer.get_by_role("link", name="Your organisation").click()
    issuer.get_by_role("link", name="Invite a person").click()
    issuer.get_by_label("E-mail address").fill("staff@unreal.example")
    issuer.get_by_label("Issuer staff").check()
    press(issuer, "Send the invitation")
    colleague = visit(issuer.get_by_label("Invitation link").input_value())
    colleague.get_by_label("Your full name").fill("Colleague")
    colleague.get_by_label("Password").fill(people.PASSWORD)
    press(colleague, "Create my account")
    expect(colleague.get_by_role("heading", name="Unreal Mining S.A.")).to_be_visible()


def test_on_a_phone_a_demo_role_reaches_its_keys_by_the_menu_and_signs_out(visit, settings):
    settings.DEMO = True
    demo.seed()
    page = visit("/", width=375, height=700)
    sign_in_to_demo(page, "issuer_a")
    page.get_by_role("button", name="Menu").press("Enter")
    page.get_by_role("navigation").get_by_role("link", name="API keys").click()
    page.get_by_label("Name").fill("Robot")
    press(page, "Create the key")
    assert page.get_by_label("Your new key").input_value().startswith("rynek_")
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    press(page, "Revoke")
    expect(page.get_by_text("You have no keys")).to_be_visible()
    page.get_by_role("button", name="Issuer A").click()
    press(page, "Sign out")
    expect(page.get_by_role("link", name="Sign in", exact=True)).to_be_visible()


def test_the_api_can_be_tried_from_its_page_under_the_security_policy(visit):
    page = visit("/api/docs/", people.user(Role.ISSUER_STAFF))
    page.get_by_placeholder("Filter by tag").fill("keys")
    page.locator("#operations-keys-keys_create .opblock-summary-control").click()
    press(page, "Try it out")
    press(page, "Execute")
    expect(page.locator(".live-responses-table")).to_contain_text('"secret": "rynek_')


def test_the_fixtures_notice_a_breach_of_the_security_policy(visit, browser_problems):
    page = visit("/")
    with page.expect_console_message():
        page.evaluate("document.body.setAttribute('style', 'color: red')")
    assert "Content Security Policy" in browser_problems.pop()
