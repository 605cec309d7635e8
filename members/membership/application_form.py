"""What an application for membership contains (Detailed Rules Annex 4)."""

from collections.abc import Iterator
from typing import Final

from django import forms
from django.utils.translation import gettext as _

from exchange.board.answers import Answers
from exchange.board.fields import TableField, YesNoField
from exchange.board.questions import Attachment, Declaration, Fact, Heading, Item
from exchange.web.forms import DecimalField
from members import questions as ask
from members.membership import scope
from members.models import Category

ANNEX: Final = "Detailed Rules Annex 4"
LICENSED: Final = (Category.INVESTMENT_FIRM, Category.FOREIGN_FIRM)
# fmt: off
_EUROPEAN_UNION: Final = frozenset((
    "AT", "BE", "BG", "CY", "CZ", "DE", "DK", "EE", "ES", "FI", "FR", "GR", "HR", "HU",
    "IE", "IT", "LT", "LU", "LV", "MT", "NL", "PL", "PT", "RO", "SE", "SI", "SK",
))
# fmt: on


def questions(answers: Answers) -> Iterator[Item]:
    yield from _applicant(answers)
    yield Heading(_("Scope"))
    yield from scope.questions(ANNEX)
    yield article_70(ANNEX)
    yield Fact("expected_start", _("Expected first trading day"), ask.day(), _item(10))
    yield from _group(answers)
    yield from _people()
    yield from _undertakings(answers)
    yield from _documents(answers)


def article_70(source: str) -> Fact:
    title = _("Does the firm rely on Article 70(2) of the Trading Act, as a bank may?")
    return Fact("article_70", title, YesNoField(), source)


def authority_papers(answers: Answers, *, licensed: bool, source: str) -> Iterator[Item]:
    """The papers that show what the firm is entitled to do. Annexes 4 and 5 ask for the same."""
    if licensed:
        title = _("Brokerage licence, or other proof of the right to this business")
        yield Attachment("licence", title, source)
        yield Attachment(
            "notified_business",
            _("Statement of the business notified to the supervisor"),
            source,
            help=_("If any of it began on a notice, without a licence."),
            required=False,
        )
    if answers["article_70"]:
        title = _("Statement of what Article 70(2) entitles the firm to do")
        yield Attachment("article_70_statement", title, source)
    yield Attachment("register_extract", _("Current extract from the company register"), source)
    yield Attachment("articles", _("Articles of association"), source)


def _applicant(answers: Answers) -> Iterator[Item]:
    firm = answers.organisation
    yield Heading(_("The applicant"))
    yield Fact("category", _("Category"), ask.one_of(Category.choices), ANNEX)
    seat = ask.text(300, initial=firm and firm.address)
    yield Fact("seat", _("Registered address"), seat, ANNEX)
    postal = ask.text(300, required=False)
    yield Fact("postal_address", _("Postal address, if it differs"), postal, ANNEX)
    yield Fact("website", _("Website"), ask.link(), ANNEX)
    if firm and firm.country in _EUROPEAN_UNION:
        yield Fact("vat_number", _("VAT number"), ask.text(20), ANNEX)
    if answers["category"] != Category.FOREIGN_FIRM:
        return
    part = f"{ANNEX}, III"
    yield Fact("has_branch", _("Does a branch in Poland handle orders?"), YesNoField(), part)
    if answers["has_branch"]:
        yield Fact("branch_name", _("Name of the branch"), ask.text(), part)
        yield Fact("branch_address", _("Its address and contact details"), ask.long_text(), part)
        yield Fact("branch_krs", _("Its KRS number"), forms.RegexField(r"\A[0-9]{10}\Z"), part)
        yield Fact("branch_registered", _("Day on which it was registered"), ask.day(), part)
        yield Fact("branch_opened", _("Day on which it began to operate"), ask.day(), part)
        yield Fact("branch_officers", _("Who represents the firm there"), ask.long_text(), part)


def _group(answers: Answers) -> Iterator[Item]:
    yield Heading(_("Management, owners and other memberships"))
    managers = ask.table(name=_("Name"), function=_("Function"))
    yield Fact("managers", _("Management body"), managers, f"{ANNEX}, I")
    owners = {
        "name": forms.CharField(label=_("Name and address"), max_length=300),
        "votes": _percent(_("Votes, %")),
        "capital": _percent(_("Capital, %")),
    }
    yield Fact("owners", _("Owners"), TableField(owners), f"{ANNEX}, II")
    for key, title, part in (
        ("parents", _("Parents, if any"), "IV"),
        ("subsidiaries", _("Subsidiaries, if any"), "V"),
    ):
        related = ask.table(name=_("Name"), control=_("Kind of control"), required=False)
        yield Fact(key, title, related, f"{ANNEX}, {part}")
    yield Fact(
        "memberships",
        _("Other markets, clearing houses and professional bodies, if any"),
        ask.table(name=_("Name"), capacity=_("Kind of membership or activity"), required=False),
        f"{ANNEX}, VI",
    )


def _people() -> Iterator[Item]:
    yield Heading(_("People"))
    contacts = ask.table(name=_("Name"), function=_("Function"), contact=_("Contact details"))
    yield Fact("contacts", _("Contacts for the exchange"), contacts, f"{ANNEX}, VII")
    intended = ask.table(name=_("Name"), contact=_("Contact details"), licence=_("Licence number"))
    yield Fact("supervisors", _("Intended supervising brokers"), intended, f"{ANNEX}, VIII")


def _undertakings(answers: Answers) -> Iterator[Item]:
    yield Heading(_("Undertakings"))
    yield Declaration("obeys_rules", _("We will keep to the exchange's rules."), ANNEX)
    title = _("The Exchange Court is to settle property disputes over our trades.")
    yield Declaration("accepts_court", title, ANNEX)
    title = _("We will answer the exchange's questions about our trading, and report as it asks.")
    yield Declaration("gives_information", title, ANNEX)
    title = _("We will see to it that our trades are cleared and settled.")
    yield Declaration("ensures_clearing", title, "BondSpot Rules § 22(3)")
    if answers["category"] == Category.FOREIGN_FIRM:
        title = _("We will tell the exchange before we take up brokerage in Poland.")
        yield Declaration("tells_of_brokerage", title, _item(3))
        title = _("We will then apply to have our admission changed.")
        yield Declaration("amends_admission", title, _item(4))


def _documents(answers: Answers) -> Iterator[Item]:
    yield Heading(_("Documents"))
    yield from authority_papers(answers, licensed=answers["category"] in LICENSED, source=ANNEX)
    yield Attachment("structure", _("Description of the firm's organisation"), _item(5))
    yield Fact(
        "accounts_link",
        _("Web address of the financial statements"),
        ask.link(required=False),
        _item(7),
        help=_("With one, you need not attach them."),
    )
    if not answers["accounts_link"]:
        yield Attachment(
            "accounts",
            _("Last year's financial statements, with the auditor's opinion"),
            _item(7),
            help=_(
                "If they need no audit yet, add the last audited ones. In the first year of "
                "business, cover the time up to the end of last month."
            ),
        )
        title = _("Financial statements as of the end of last month")
        yield Attachment("monthly_accounts", title, _item(8), required=False)
    yield Attachment("architecture", _("Technical architecture, present or planned"), _item(9))
    title = _("Rules on personal dealing by officers and staff")
    yield Attachment("dealing_rules", title, _item(11))
    title = _("Procedures that keep information on trades confidential")
    yield Attachment("confidentiality", title, _item(12))


def _percent(label: str) -> forms.Field:
    return DecimalField(label=label, min_value=0, max_value=100, decimal_places=2)


def _item(number: int) -> str:
    return f"{ANNEX}, attachment {number}"
