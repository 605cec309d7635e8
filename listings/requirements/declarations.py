"""What the issuer declares or undertakes by ticking a box."""

from django.utils.translation import gettext_lazy as _

from exchange.board.questions import Declaration, Heading

DECLARATIONS = Heading(_("Declarations"))

TRANSFERABLE = Declaration(
    "transferable",
    _("The instruments are freely transferable (Regulation (EU) 2017/568, Article 1)."),
)
UNRESTRICTED = Declaration("transferable", _("Nothing restricts the transfer of the instruments."))
SOLVENT = Declaration(
    "solvent", _("The issuer is not in bankruptcy, restructuring, liquidation or the like.")
)
ISSUED = Declaration("issued", _("The issue has taken effect."))
KNOWS_DUTIES = Declaration(
    "knows_duties",
    _(
        "The issuer knows what the Public Offering Act and EU law, above all the Market Abuse "
        "Regulation, will require of it on this market."
    ),
)
OBEYS_RULES = Declaration("obeys_rules", _("The issuer will keep to the exchange's rules."))
WHOLE_CLASS = Declaration(
    "whole_class", _("Every share of this type issued to date is covered by this application.")
)
WHOLE_ISSUE = Declaration(
    "whole_issue", _("This application covers the whole issue or series under this ISIN.")
)
SAME_RIGHTS = Declaration("same_rights", _("All the instruments carry the same rights."))

NO_PENDING_APPROVAL = Declaration(
    "no_pending_approval",
    _("No supervisor is still considering the information document or a change to it."),
)
DOCUMENT_VALID = Declaration(
    "document_valid",
    _("The issuer knows of nothing that undermines the document or calls for a new supplement."),
)
APPROVAL_NOTIFIED = Declaration(
    "approval_notified",
    _("KNF and ESMA were told that the home state approved the document and its supplements."),
)
PROSPECTUS_APPROVED = Declaration(
    "prospectus_approved", _("The prospectus and its supplements are approved and still valid.")
)
PROSPECTUS_NOTIFIED = Declaration(
    "prospectus_notified", _("The prospectus and its supplements were notified where required.")
)
PROSPECTUS_PUBLISHED = Declaration(
    "prospectus_published", _("The prospectus and its supplements have been published.")
)
NO_LATER_EVENTS = Declaration(
    "no_later_events",
    _("Nothing since the prospectus could materially change a view of the issuer or the product."),
)

FIRM_INDEPENDENT = Declaration(
    "firm_independent",
    _("The opinion does not come from the issuer, its parent or its subsidiary."),
)
LOCK_UP_HARMLESS = Declaration(
    "lock_up_harmless",
    _("The firm finds that a sale in breach of the lock-up would still give the buyer good title."),
)

US_JOINT_RESPONSIBILITY = Declaration(
    "us_responsibility",
    _("The issuer and the investment firm alone answer for their statement on US restrictions."),
)
US_RESPONSIBILITY = Declaration(
    "us_responsibility", _("The issuer alone answers for its statement on US restrictions.")
)
US_CLASS_REQUEST = Declaration(
    "us_class_request", _("The issuer asks for the shares to trade in the Regulation S class.")
)
US_STILL_TRANSFERABLE = Declaration(
    "us_still_transferable", _("In the issuer's view the restrictions leave the shares negotiable.")
)
US_PAPER_SHARES = Declaration(
    "us_paper_shares",
    _(
        "The registrar or transfer agent will move no share in paper form without the "
        "declaration under Detailed Rules II § 1b1(1)(1)."
    ),
)
US_UPDATES = Declaration(
    "us_updates",
    _("While the shares are in that class, the issuer will promptly update its statement."),
)

FUND_DUTIES_MET = Declaration(
    "fund_duties_met",
    _("The issuer meets its duties under Article 4(3)(b) of Regulation (EU) 2017/568."),
)
ETF_DUTIES_MET = Declaration(
    "fund_duties_met",
    _("The issuer meets its duties under Article 4(2)(c) of Regulation (EU) 2017/568."),
)
FUND_REGISTERED = Declaration(
    "fund_registered", _("The issuer is in the register under Article 263 of that Act.")
)
ASSESSOR_CHANGES = Declaration(
    "assessor_changes", _("The issuer will promptly report any change of the assessing body.")
)
KID_UPDATES = Declaration(
    "kid_updates",
    _(
        "From now until the last trading day, the issuer will promptly send the exchange each "
        "new key information document, in Polish."
    ),
)
KID_CONSEQUENCES = Declaration(
    "kid_consequences",
    _("The issuer knows that failing to send it can lead to suspension or exclusion."),
)
