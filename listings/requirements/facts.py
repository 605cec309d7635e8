"""The facts that applications state. The form shows them in this order, under these headings.

One that decides whether another is asked must come before it.
"""

from django.utils.translation import gettext_lazy as _

from exchange.board.questions import Fact, Heading
from listings import fields
from listings.rates import CURRENCIES

INSTRUMENTS = Heading(_("The instruments"))

SEGMENT = Fact(
    "segment",
    _("Part of the regulated market"),
    fields.choice(
        (("official", _("Main market (official listing)")), ("parallel", _("Parallel market")))
    ),
)
FURTHER_SERIES = Fact(
    "further_series",
    _("Do these join instruments that already trade here under the same ISIN?"),
    fields.yes_no(),
)
SERIES = Fact("series", _("Series"), fields.text())
DESCRIPTION = Fact(
    "description",
    _("Type of instrument"),
    fields.text(),
    help=_("For example, ordinary bearer shares."),
)
PRODUCT_TYPE = Fact(
    "product_type",
    _("ETC or ETN, under Regulation (EU) 2017/583"),
    fields.choice((("etc", _("Exchange-traded commodity")), ("etn", _("Exchange-traded note")))),
)
QUANTITY = Fact("quantity", _("Number of instruments"), fields.count())
CURRENCY = Fact(
    "currency",
    _("Currency of the amounts"),
    fields.choice((code, code) for code in CURRENCIES),
    help=_("Other currencies count at the NBP average rate of the day before you file."),
)
PAR = Fact("par", _("Nominal value of one instrument"), fields.price())
PAR_IF_ANY = Fact("par", _("Nominal value of one instrument"), fields.optional(fields.price()))
ISSUE_DATE = Fact("issue_date", _("Date of issue"), fields.day())
PRICE_KNOWN = Fact("price_known", _("Can the issue price and value be stated?"), fields.yes_no())
ISSUE_PRICE = Fact("issue_price", _("Issue price of one instrument"), fields.price())
NEW_SHARES = Fact("new_shares", _("Number of new shares"), fields.count())
NEW_SHARE_PRICE = Fact("new_share_price", _("Issue price of one new share"), fields.price())
ISSUE_VALUE = Fact("issue_value", _("Value of the issue"), fields.amount())
NET_ASSETS = Fact("net_assets", _("The issuer's net assets"), fields.amount())
LEGAL_BASIS = Fact(
    "legal_basis",
    _("Legal basis of the issue"),
    fields.long_text(),
    help=_("The resolution or act."),
)
ALLOTMENT_DATE = Fact("allotment_date", _("Date of allotment"), fields.day())
FULLY_PAID = Fact("fully_paid", _("Are the instruments paid up in full?"), fields.yes_no())
PAYMENT = Fact("payment", _("How they were paid for"), fields.text(), help=_("In cash or in kind."))
INVESTORS = Fact("investors", _("Number of investors who received an allotment"), fields.count())
MATURITY = Fact("maturity", _("Redemption date"), fields.day())
UNDERLYING = Fact("underlying", _("Underlying instrument or benchmark"), fields.text())
LEVERAGE = Fact(
    "leverage",
    _("Leverage"),
    fields.choice((("a", _("Leveraged (segment A)")), ("b", _("Not leveraged (segment B)")))),
)
APPLIED_ELSEWHERE = Fact(
    "applied_elsewhere",
    _("Has the issuer applied to have these instruments traded on another venue?"),
    fields.yes_no(),
)

COMPANY = Heading(_("The issuer and its owners"))

SHARES_ELSEWHERE = Fact(
    "shares_elsewhere",
    _("Has the issuer applied to have any of its shares traded on another venue?"),
    fields.yes_no(),
)
MONTHS_TRADED = Fact(
    "months_traded",
    _("Full months for which its shares have traded on another market"),
    fields.tally(),
    help=_("Enter 0 if they have not."),
)
OFFER_PRICES = Fact(
    "offer_prices",
    _("Issue and sale prices in the public offer"),
    fields.text(),
    help=_("Say so if there was no public offer."),
)
EXPECTED_PRICE = Fact(
    "expected_price",
    _("Expected market price of one share"),
    fields.price(),
    help=_("The capitalisation and the value of small holdings are worked out from it."),
)
SHARE_CAPITAL = Fact("share_capital", _("Share capital"), fields.amount())
EQUITY = Fact("equity", _("Equity"), fields.balance())
BOOK_VALUE = Fact("book_value", _("Book value"), fields.balance())
PROFIT_FORECAST = Fact(
    "profit_forecast",
    _("Net profit forecast, if one was published"),
    fields.optional(fields.text()),
)
TOTAL_SHARES = Fact("total_shares", _("All shares in issue"), fields.count())
TOTAL_VOTES = Fact("total_votes", _("All votes at the general meeting"), fields.count())
ADMITTED_SHARES = Fact(
    "admitted_shares", _("All shares admitted to trading, including these"), fields.count()
)
HOLDERS = Fact("holders", _("Number of holders of the shares applied for"), fields.count())
OWNERSHIP = Fact("ownership", _("Ownership structure"), fields.long_text())
DISTRIBUTION = Fact("distribution", _("How the shares were distributed"), fields.long_text())
FLOAT_SHARES = Fact(
    "float_shares",
    _("Shares with small holders"),
    fields.tally(),
    help=_("Count holders who each have less than 5%."),
)
UNRELATED_FLOAT_SHARES = Fact(
    "float_shares",
    _("Shares with small holders"),
    fields.tally(),
    help=_("Count holders who are unrelated to the issuer and each have 5% or less."),
)
FLOAT_HOLDERS = Fact("float_holders", _("Number of those small holders"), fields.tally())
WAIVER_REQUEST = Fact(
    "waiver_request",
    _("Grounds for a waiver"),
    fields.optional(fields.long_text()),
    help=_("Only if a threshold is not met and you ask the Board to waive it."),
)
FARMLAND = Fact(
    "farmland",
    _("Does the issuer hold farmland, alone or jointly, as owner or perpetual usufructuary?"),
    fields.yes_no(),
)
PUBLIC_CHARACTER = Fact(
    "public_character",
    _("Did the issue keep to the exchange's principles on the public character of trading?"),
    fields.yes_no(),
    help=_("The joint position of its Supervisory and Management Boards of 17 December 2018."),
)

DOCUMENT = Heading(_("The information document"))

DOCUMENT_REQUIRED = Fact(
    "document_required",
    _("Does the law require an approved prospectus or other information document?"),
    fields.yes_no(),
)
DOCUMENT_LINK = Fact("document_link", _("Web address at which it is published"), fields.link())
DOCUMENT_PUBLISHED = Fact("document_published", _("Date of its publication"), fields.day())
DOCUMENT_APPROVED = Fact("document_approved", _("Date of its approval"), fields.day())
PASSPORTED = Fact(
    "passported",
    _("Must its approval in another state be notified to KNF and ESMA?"),
    fields.yes_no(),
)
LATER_EVENTS = Fact(
    "later_events",
    _("Events since its publication that could matter to an investor"),
    fields.long_text(),
    help=_("Say so if there were none."),
)
EXEMPTION = Fact("exemption", _("Why no such document is required"), fields.long_text())
HAS_SUPPLEMENTS = Fact("has_supplements", _("Were supplements to it required?"), fields.yes_no())
HAS_FINAL_TERMS = Fact("has_final_terms", _("Were final terms required?"), fields.yes_no())

OPINION = Heading(_("The investment firm's opinion"))

OPINION_FIRM = Fact("opinion_firm", _("Investment firm that gave the opinion"), fields.text())
OPINION_DATE = Fact("opinion_date", _("Date of the opinion"), fields.day())
LOCK_UP = Fact("lock_up", _("Are any of the shares under a lock-up agreement?"), fields.yes_no())
OPINION_RESERVATIONS = Fact(
    "opinion_reservations",
    _("Circumstances that the firm asks the Board to weigh, if any"),
    fields.optional(fields.long_text()),
)

UNITED_STATES = Heading(_("United States securities law"))

US_ISSUER = Fact(
    "us_issuer",
    _("Is the issuer based in the United States, or a domestic issuer under its law?"),
    fields.yes_no(),
)
US_RESTRICTION = Fact(
    "us_restriction",
    _("Restrictions on trading in the shares"),
    fields.choice(
        (
            ("none", _("None")),
            ("regulation_s", _("Regulation S, Category 3")),
            ("rule_144a", _("Regulation S, Category 3, and Rule 144A")),
            ("other", _("Other restrictions of the same nature")),
        )
    ),
)
US_LEGAL_BASIS = Fact("us_legal_basis", _("Legal grounds for that answer"), fields.long_text())
US_DETAILS = Fact(
    "us_details", _("Nature, extent and legal basis of the restrictions"), fields.long_text()
)
US_EXPIRY = Fact("us_expiry", _("Date on which they are expected to end"), fields.day())

DUTIES = Heading(_("Duties to investors"))

FUND_DUTIES = Fact(
    "fund_duties",
    _("How the issuer meets Article 4 of Regulation (EU) 2017/568"),
    fields.long_text(),
)
FUND_REGISTER_REQUIRED = Fact(
    "fund_register_required",
    _("Must the issuer be in the register under Article 263 of the Investment Funds Act?"),
    fields.yes_no(),
)
DISCLOSURE = Fact(
    "disclosure",
    _("What investors are told about the issuer, the product and its mechanisms, and how"),
    fields.long_text(),
)
ASSESSED = Fact(
    "assessed", _("Does an outside body assess the issuer's mechanisms?"), fields.yes_no()
)
ASSESSOR = Fact("assessor", _("Name of that body"), fields.text())
PRODUCT_CONDITIONS = Fact(
    "product_conditions",
    _("How the product meets Article 2(3)(a)-(e) of Regulation (EU) 2017/568"),
    fields.long_text(),
)

TRADING = Heading(_("Trading"))

ISIN = Fact("isin", _("ISIN"), fields.isin())
SYMBOL = Fact(
    "symbol",
    _("Proposed short name"),
    fields.symbol(),
    help=_("Capital letters and digits, as in DEMO."),
)
FIRST_DAY = Fact("first_day", _("Proposed first trading day"), fields.calendar_day())
LAST_DAY = Fact("last_day", _("Planned last trading day"), fields.calendar_day())
LAST_DAY_IF_ANY = Fact(
    "last_day", _("Planned last trading day"), fields.optional(fields.calendar_day())
)
PRICE_ANNOUNCED = Fact(
    "price_announced",
    _("Day on which the new shares' issue price was announced"),
    fields.calendar_day(),
)
RIGHTS_ADMISSIBLE = Fact(
    "rights_admissible",
    _("Day on which the rights met the conditions for admission"),
    fields.calendar_day(),
)
SUBSCRIPTION_ENDS = Fact("subscription_ends", _("Last day of subscription"), fields.calendar_day())
SHARE_CLOSE = Fact("share_close", _("Last closing price of the existing shares"), fields.price())
CLOSE_WITH_RIGHT = Fact(
    "close_with_right", _("Did the shares still carry the right at that close?"), fields.yes_no()
)
FIRST_REFERENCE = Fact("first_reference", _("Reference price for the first day"), fields.price())
MARKET_MAKER = Fact("market_maker", _("Firm that will be the market maker"), fields.text())
WEEKLY = Fact("weekly", _("Do you ask for continuous trading on one day a week?"), fields.yes_no())
