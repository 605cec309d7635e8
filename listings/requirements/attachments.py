"""The documents that go with applications."""

from django.utils.translation import gettext_lazy as _

from exchange.board.questions import Attachment, Heading

DOCUMENTS = Heading(_("Documents"))

ARTICLES = Attachment("articles", _("Articles of association, as now in force"))
REGISTER_EXTRACT = Attachment("register_extract", _("Current extract from the issuer's register"))
ISSUE_BASIS = Attachment("issue_basis", _("Resolutions or acts behind the issue"))
INFORMATION_DOCUMENT = Attachment("information_document", _("Approved information document"))
APPROVAL_DECISION = Attachment("approval_decision", _("The supervisor's decision approving it"))
OPINION = Attachment(
    "opinion",
    _("Signed opinion of the investment firm"),
    help=_(
        "Following Annex 3, it addresses the conditions for admission, orderly trading and free "
        "transfer, any obstacle, the expected liquidity, and whether the issuer's boards know "
        "their duties and will meet them."
    ),
)
US_JOINT_STATEMENT = Attachment(
    "us_statement", _("Statement on US restrictions, signed by the issuer and the investment firm")
)
US_STATEMENT = Attachment("us_statement", _("The issuer's signed statement on US restrictions"))
ALLOTMENT = Attachment(
    "allotment",
    _("Proof of allotment"),
    help=_("The document behind it, or a statement that the issue was allotted in another way."),
)
ISSUE_TERMS = Attachment("issue_terms", _("Terms of issue of the series"))
BOOK_ENTRY_LETTER = Attachment(
    "book_entry_letter", _("Book-entry letter filed with the depository")
)

FUND_STATUTE = Attachment("fund_statute", _("Statute of the fund"))
MANAGER_STATUTE = Attachment("manager_statute", _("Statute of the fund's management company"))
FUND_EXTRACT = Attachment(
    "fund_extract", _("Current extract from the register of investment funds")
)
MANAGER_EXTRACT = Attachment("manager_extract", _("Register extract of the management company"))

FINANCES = Attachment(
    "finances", _("Account of the issuer's assets, funding, finances, results and prospects")
)
PRODUCT_RIGHTS = Attachment("product_rights", _("Account of the rights that the instruments carry"))
MECHANISMS = Attachment(
    "mechanisms",
    _("Account of the issuer's mechanisms under Exchange Rules § 17b(1)(2)"),
    help=_("Give the reason for any that the issuer does not use."),
)
ASSESSMENT = Attachment("assessment", _("Account of how far the outside body assesses them"))
KID = Attachment("kid", _("Current key information document (KID), in Polish"))

PROSPECTUS = Attachment("information_document", _("Prospectus"))
SUPPLEMENTS = Attachment("supplements", _("All supplements to the prospectus"))
FINAL_TERMS = Attachment("final_terms", _("Final terms"))
WEEKLY_STATEMENT = Attachment(
    "weekly_statement",
    _("Request for weekly trading"),
    help=_("Show how the conditions of Exchange Rules § 131(2a) are met."),
)

DEPOSITORY_CODE = Attachment("depository_code", _("The depository's document assigning the ISIN"))
RIGHTS_REGISTERED = Attachment(
    "rights_registered", _("The depository's confirmation that the rights are registered")
)
