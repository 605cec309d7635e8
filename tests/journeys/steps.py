"""What people do in every journey, by the names on the screen."""

from playwright.sync_api import expect

from exchange.board.samples import placeholder_pdf


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("main").get_by_role("link", name=name).first.click()


def pdf(name):
    content = placeholder_pdf(name).read()
    return {"name": f"{name}.pdf", "mimeType": "application/pdf", "buffer": content}


def expect_status(page, status):
    expect(page.get_by_role("heading", level=1)).to_contain_text(status)


def vote_through(board, case_url):
    for member in board:
        member.goto(case_url)
        press(member, "Vote for")
    expect(board[-1].get_by_role("status").first).to_contain_text("has passed")


def find_complete(officer, case_url):
    officer.goto(case_url)
    follow(officer, "Review the file")
    press(officer, "Find the file complete")


def grant(officer, board, case_url, reasons=""):
    follow(officer, "Draft the resolution")
    officer.get_by_label("Reasons", exact=True).fill(reasons)
    press(officer, "Put on the agenda")
    expect(officer.get_by_role("heading", name="Draft resolution")).to_be_visible()
    vote_through(board, case_url)
