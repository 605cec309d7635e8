"""What an application for introduction contains (Detailed Rules I § 11-38a, BondSpot Rules § 10).

NewConnect, Catalyst and GlobalConnect are assumed to ask what the regulated market asks.
"""

from listings.requirements import attachments as attach
from listings.requirements import declarations as declare
from listings.requirements import facts
from listings.requirements.admission import identification
from listings.requirements.paragraphs import Asked
from listings.requirements.us_issuers import us_statement
from listings.scope import Answers, Kind, Scope


def asked(scope: Scope, answers: Answers) -> Asked:
    if scope.kind == Kind.STRUCTURED:
        yield from _structured(scope, answers)
        return
    yield from _contents(scope, answers)
    yield "§ 12(1)(c)", [attach.DEPOSITORY_CODE]
    # § 27(3) and § 30(3) take nothing else from § 12.
    if scope.kind not in (Kind.TREASURY_DEBT, Kind.CERTIFICATES):
        yield from _other_attachments(scope, answers)
    yield from _additions(scope, answers)


def asked_on_bondspot(answers: Answers) -> Asked:
    yield "§ 4", [declare.UNRESTRICTED]
    yield "§ 6(1)", [facts.SERIES, facts.QUANTITY, facts.CURRENCY, facts.PAR, facts.ISSUE_PRICE]
    if not answers.get("further_series"):
        yield "§ 6(1)", [facts.SYMBOL]
        yield "§ 10", [facts.MATURITY, facts.LAST_DAY]
    yield "§ 7(1a)", [attach.ISSUE_TERMS]
    yield "§ 10(3)", [facts.ISIN, facts.FURTHER_SERIES, facts.FIRST_DAY]
    yield "§ 10(4)", [attach.DEPOSITORY_CODE]


def _contents(scope: Scope, answers: Answers) -> Asked:
    yield from identification("§ 11(1)", scope, answers)
    yield "§ 11(1)(f)", [facts.ISIN]
    if scope.kind not in (Kind.RIGHTS_TO_SHARES, Kind.PRE_EMPTIVE_RIGHTS):
        yield "§ 11(1)(f)", [facts.FURTHER_SERIES]
    yield "§ 11(1)(g)", [facts.FIRST_DAY]
    if not answers.get("further_series"):
        yield "§ 11(1)(h)", [facts.SYMBOL]
    yield "§ 11(1)(i)", [declare.ISSUED, facts.ALLOTMENT_DATE, facts.FULLY_PAID]
    yield "§ 11(1)(j)", [declare.KNOWS_DUTIES]
    yield "§ 11(2)", [facts.CURRENCY]


def _other_attachments(scope: Scope, answers: Answers) -> Asked:
    yield "§ 12(1)(a)", [attach.REGISTER_EXTRACT]
    yield "§ 12(1)(b)", [attach.ARTICLES]
    yield "§ 12(1)(d)", [facts.DOCUMENT_REQUIRED]
    if answers.get("document_required"):
        yield "§ 12(1)(d)", [attach.INFORMATION_DOCUMENT, facts.DOCUMENT_LINK]
        yield "§ 12(1)(e)", [attach.APPROVAL_DECISION]
        yield "§ 12(1)(f)", [facts.PASSPORTED]
        if answers.get("passported"):
            yield "§ 12(1)(f)", [declare.APPROVAL_NOTIFIED]
    elif answers.get("document_required") is False:
        yield "§ 12(1)(d)", [facts.EXEMPTION]
    if scope.kind == Kind.SHARES and scope.regulated and answers.get("segment") == "official":
        yield "§ 12(1)(g)", [declare.WHOLE_CLASS]
    yield "§ 12(1)(h)", [facts.FARMLAND]


def _additions(scope: Scope, answers: Answers) -> Asked:
    priced_by_issuer = [] if answers.get("further_series") else [facts.FIRST_REFERENCE]
    match scope.kind:
        case Kind.SHARES:
            yield from _shares(scope, answers)
        case Kind.RIGHTS_TO_SHARES:
            yield "§ 16(1)", [attach.RIGHTS_REGISTERED]
            yield "§ 17", [facts.LAST_DAY]
        case Kind.PRE_EMPTIVE_RIGHTS:
            yield "§ 18(2)", [facts.PRICE_ANNOUNCED, facts.RIGHTS_ADMISSIBLE]
            yield "§ 18(3)", [facts.SUBSCRIPTION_ENDS]
            yield (
                "Detailed Rules IV § 75(1)",
                [facts.SHARE_CLOSE, facts.CLOSE_WITH_RIGHT, facts.NEW_SHARES],
            )
        case Kind.CORPORATE_DEBT:
            yield "§ 22(3)", [declare.WHOLE_ISSUE]
            yield "§ 23(1)(a)", [facts.INVESTORS]
            yield "§ 23(1)(b)", [facts.ALLOTMENT_DATE]
            yield "§ 23(1)(c)", [facts.MATURITY]
            yield "§ 23(1)(d)", [facts.LAST_DAY]
            yield "§ 23(2)", [attach.ISSUE_TERMS]
        case Kind.TREASURY_DEBT:
            yield "§ 27(2)(a)", [facts.MATURITY]
            yield "§ 27(2)(b)", [facts.LAST_DAY]
            yield "§ 27(3)(a)", [attach.ISSUE_BASIS]
            yield "§ 27(3)(b)", [attach.BOOK_ENTRY_LETTER]
            yield "§ 28(1)", [declare.WHOLE_ISSUE]
        case Kind.CERTIFICATES:
            yield "§ 30(2)", [declare.WHOLE_ISSUE]
            yield "§ 30(3)", [attach.FUND_EXTRACT]
        case Kind.ETF:
            yield "§ 34(2)", [declare.WHOLE_ISSUE]
            yield "Detailed Rules IV § 80", priced_by_issuer
        case Kind.ETC_ETN:
            yield "§ 37b(2)", [declare.WHOLE_ISSUE]
            yield "Detailed Rules IV § 82b", priced_by_issuer


def _shares(scope: Scope, answers: Answers) -> Asked:
    yield "§ 14(1)(a)", [facts.TOTAL_SHARES]
    yield "§ 14(1)(b)", [facts.TOTAL_VOTES]
    if scope.regulated:
        yield "§ 14(1)(c)", [facts.ADMITTED_SHARES]
    yield "§ 14(1)(d)", [facts.HOLDERS]
    yield "§ 14(1)(e)", [facts.OWNERSHIP]
    # Only a further series comes without an admission, and so without the statement of § 3a.
    if scope.regulated and not scope.admits and answers.get("further_series"):
        yield from us_statement("§ 14a", answers, with_firm=False)


def _structured(scope: Scope, answers: Answers) -> Asked:
    yield "§ 38(2)", [declare.WHOLE_ISSUE]
    if not scope.admits:  # A joint application follows § 8 instead (§ 38(3)).
        yield "§ 38(4)(c)", [facts.QUANTITY, facts.PAR_IF_ANY, facts.CURRENCY]
        yield "§ 38(4)(d)", [facts.SERIES, facts.ISSUE_DATE]
        yield "§ 38(4)(e)", [facts.UNDERLYING]
        yield "§ 38(4)(f)", [facts.SEGMENT]
        yield "§ 38(4)(g)", [facts.FIRST_DAY]
        yield "§ 38(4)(h)", [facts.ISIN]
        yield "§ 38(4)(i)", [facts.SYMBOL]
        yield "§ 38(4)(j)", [facts.LEVERAGE]
        if answers.get("document_required"):
            yield "§ 38(4)(k)", [facts.DOCUMENT_LINK, facts.DOCUMENT_PUBLISHED]
        yield "§ 38(4)(l)", [facts.MARKET_MAKER]
        yield "§ 12(1)(c)", [attach.DEPOSITORY_CODE]
        yield from _other_attachments(scope, answers)
    yield "§ 38(5)", [facts.WEEKLY]
    if answers.get("weekly"):
        yield "§ 38(5)", [attach.WEEKLY_STATEMENT]
    yield "§ 38a", [facts.LAST_DAY_IF_ANY]
