"""What an application for admission contains (Detailed Rules I § 1-8 and Annex 3)."""

from listings.requirements import attachments as attach
from listings.requirements import declarations as declare
from listings.requirements import facts
from listings.requirements.paragraphs import Asked
from listings.requirements.us_issuers import us_statement
from listings.scope import DEBT, EQUITY, Answers, Kind, Scope


def asked(scope: Scope, answers: Answers) -> Asked:
    if scope.kind == Kind.STRUCTURED:
        yield from _structured(answers)
        return
    yield from _contents(scope, answers)
    yield from _attachments(answers)
    if scope.kind in EQUITY:
        yield from _equity()
    if scope.kind == Kind.SHARES:
        yield from _opinion(answers)
        yield from us_statement("§ 3a", answers, with_firm=True)
    if scope.kind in DEBT:
        yield "§ 4(1)", [facts.MATURITY]
        yield "§ 4(2)", [attach.ALLOTMENT]
    if scope.kind == Kind.CERTIFICATES:
        yield from _certificates()
    if scope.kind == Kind.ETF:
        yield from _etfs(answers)
    if scope.kind == Kind.ETC_ETN:
        yield from _etcs_and_etns(answers)


def identification(paragraph: str, scope: Scope, answers: Answers) -> Asked:
    """Points (b) to (e), which § 1(1) and § 11(1) share."""
    has_par = scope.kind in (*EQUITY, *DEBT)
    par = facts.PAR if has_par else facts.PAR_IF_ANY
    yield (
        f"{paragraph}(b)",
        [facts.QUANTITY, par, facts.DESCRIPTION, facts.SERIES, facts.ISSUE_DATE],
    )
    if scope.regulated:
        yield f"{paragraph}(c)", [facts.SEGMENT]
    if scope.kind == Kind.PRE_EMPTIVE_RIGHTS:  # A right is not paid for; the new share is.
        yield f"{paragraph}(d)", [facts.NEW_SHARE_PRICE, facts.ISSUE_VALUE]
    elif not (scope.admits and scope.kind in (Kind.ETF, Kind.ETC_ETN)) or answers.get(
        "price_known"
    ):
        yield f"{paragraph}(d)", [facts.ISSUE_PRICE, facts.ISSUE_VALUE]
    yield f"{paragraph}(e)", [facts.LEGAL_BASIS]


def _contents(scope: Scope, answers: Answers) -> Asked:
    yield from identification("§ 1(1)", scope, answers)
    yield "§ 1(1)(f)", [facts.DOCUMENT_REQUIRED]
    if answers.get("document_required"):
        yield "§ 1(1)(f)", [facts.DOCUMENT_LINK, facts.DOCUMENT_PUBLISHED]
        yield "§ 1(1)(n)", [declare.NO_PENDING_APPROVAL]
        yield "§ 1(1)(o)", [declare.DOCUMENT_VALID]
        yield "§ 1(1)(r)", [facts.PASSPORTED]
        if answers.get("passported"):
            yield "§ 1(1)(r)", [declare.APPROVAL_NOTIFIED]
    yield "§ 1(1)(g)", [declare.TRANSFERABLE]
    yield "§ 1(1)(h)", [declare.SOLVENT]
    yield "§ 1(1)(i)", [declare.ISSUED, facts.ALLOTMENT_DATE, facts.FULLY_PAID, facts.PAYMENT]
    yield "§ 1(1)(j)", [declare.KNOWS_DUTIES]
    yield "§ 1(1)(k)", [declare.OBEYS_RULES]
    yield "§ 1(1)(l)", [facts.APPLIED_ELSEWHERE]
    yield "§ 1(1)(p)", [facts.FARMLAND]
    if scope.kind == Kind.SHARES:
        yield "§ 1(1)(q)", [facts.PUBLIC_CHARACTER]
        if answers.get("segment") == "official":
            yield "§ 1(1)(s)", [declare.WHOLE_CLASS]
    yield "§ 1(2)", [facts.CURRENCY]


def _attachments(answers: Answers) -> Asked:
    yield "§ 2(a)", [attach.ARTICLES]
    yield "§ 2(b)", [attach.REGISTER_EXTRACT]
    yield "§ 2(c)", [attach.ISSUE_BASIS]
    if answers.get("document_required"):
        yield "§ 2(d)", [attach.INFORMATION_DOCUMENT, facts.DOCUMENT_LINK]
        yield "§ 2(e)", [facts.LATER_EVENTS]
        yield "§ 2(f)", [attach.APPROVAL_DECISION]
    elif answers.get("document_required") is False:
        yield "§ 2(d)", [facts.EXEMPTION]


def _equity() -> Asked:
    yield "§ 3(1)(a)", [facts.OFFER_PRICES]
    yield "§ 3(1)(b)", [facts.OWNERSHIP, facts.DISTRIBUTION]
    yield "§ 3(1)(c)", [facts.SHARES_ELSEWHERE]
    yield "§ 3(1)(d)", [facts.SHARE_CAPITAL, facts.EQUITY, facts.BOOK_VALUE, facts.TOTAL_SHARES]
    yield "§ 3(1)(e)", [facts.PROFIT_FORECAST]


def _opinion(answers: Answers) -> Asked:
    yield "§ 3(2)", [attach.OPINION, declare.FIRM_INDEPENDENT]
    yield "Detailed Rules Annex 3", [facts.OPINION_FIRM, facts.OPINION_DATE]
    yield "Detailed Rules Annex 3, I.2(b)", [facts.LOCK_UP]
    if answers.get("lock_up"):
        yield "Detailed Rules Annex 3, I.2(b)", [declare.LOCK_UP_HARMLESS]
    yield "Detailed Rules Annex 3, II-III", [facts.OPINION_RESERVATIONS]


def _certificates() -> Asked:
    yield "§ 5(1)", [facts.ISSUE_VALUE]
    yield "§ 5(2)(a)", [attach.FUND_STATUTE, attach.MANAGER_STATUTE]
    yield "§ 5(2)(b)", [attach.FUND_EXTRACT, attach.MANAGER_EXTRACT]
    yield "§ 5(2)(c)", [declare.FUND_DUTIES_MET, facts.FUND_DUTIES]


def _price_or_net_assets(paragraph: str, answers: Answers) -> Asked:
    yield paragraph, [facts.PRICE_KNOWN]
    if answers.get("price_known") is False:
        yield paragraph, [facts.NET_ASSETS]


def _etfs(answers: Answers) -> Asked:
    yield from _price_or_net_assets("§ 7(1)", answers)
    yield "§ 7(2)(a)", [facts.FUND_REGISTER_REQUIRED]
    if answers.get("fund_register_required"):
        yield "§ 7(2)(a)", [declare.FUND_REGISTERED]
    yield "§ 7(2)(b)", [declare.ETF_DUTIES_MET, facts.FUND_DUTIES]


def _etcs_and_etns(answers: Answers) -> Asked:
    yield "§ 7a(1)(a)", [facts.PRODUCT_TYPE]
    yield from _price_or_net_assets("§ 7a(1)(b)", answers)
    yield "§ 7a(1)(c)", [facts.DISCLOSURE]
    yield "§ 7a(1)(d)", [facts.ASSESSED]
    if answers.get("assessed"):
        yield "§ 7a(1)(d)", [facts.ASSESSOR]
        yield "§ 7a(2)(d)", [attach.ASSESSMENT]
    yield "§ 7a(1)(e)", [declare.ASSESSOR_CHANGES]
    yield "§ 7a(1)(f)", [declare.KID_UPDATES]
    yield "§ 7a(1)(g)", [declare.KID_CONSEQUENCES]
    yield "§ 7a(2)(a)", [attach.FINANCES]
    yield "§ 7a(2)(b)", [attach.PRODUCT_RIGHTS]
    yield "§ 7a(2)(c)", [attach.MECHANISMS]
    yield "§ 7a(2)(e)", [attach.KID]


def _structured(answers: Answers) -> Asked:
    """§ 8 stands in place of § 1 and § 2, where the other kinds' paragraphs add to them."""
    yield "§ 8(1)(b)", [facts.QUANTITY, facts.ISSUE_PRICE, facts.CURRENCY]
    yield "§ 8(1)(c)", [facts.ISSUE_DATE]
    yield "§ 8(1)(d)", [facts.UNDERLYING]
    yield "§ 8(1)(e)", [facts.FIRST_DAY]
    yield "§ 8(1)(f)", [facts.ISIN]
    yield "§ 8(1)(g)", [facts.SYMBOL]
    yield "§ 8(1)(h)", [facts.LEVERAGE]
    yield "§ 8(1)(j)", [facts.MARKET_MAKER]
    yield "§ 8(2)(a)", [facts.DOCUMENT_REQUIRED]
    if answers.get("document_required"):
        yield from _structured_prospectus(answers)
    yield "§ 8(2)(d)", [facts.PRODUCT_CONDITIONS]
    yield "§ 8(2)(e)", [declare.TRANSFERABLE]
    yield "§ 8(2)(f)", [declare.ISSUED]
    yield "§ 8(2)(g)", [declare.WHOLE_ISSUE, declare.SAME_RIGHTS]
    yield "§ 8(2)(n)", [facts.APPLIED_ELSEWHERE]
    yield "§ 8(2)(o)", [declare.SOLVENT]
    yield "§ 8(2)(p)", [declare.KNOWS_DUTIES]
    yield "§ 8(2)(q)", [declare.OBEYS_RULES]


def _structured_prospectus(answers: Answers) -> Asked:
    yield "§ 8(1)(i)", [facts.DOCUMENT_APPROVED]
    yield "§ 8(2)(a)", [attach.PROSPECTUS]
    yield "§ 8(2)(b)", [facts.HAS_SUPPLEMENTS]
    if answers.get("has_supplements"):
        yield "§ 8(2)(b)", [attach.SUPPLEMENTS]
    yield "§ 8(2)(c)", [facts.HAS_FINAL_TERMS]
    if answers.get("has_final_terms"):
        yield "§ 8(2)(c)", [attach.FINAL_TERMS]
    yield "§ 8(2)(h)", [declare.PROSPECTUS_APPROVED]
    yield "§ 8(2)(i)", [declare.PROSPECTUS_NOTIFIED]
    yield "§ 8(2)(j)", [declare.PROSPECTUS_PUBLISHED]
    yield "§ 8(2)(k)", [declare.NO_PENDING_APPROVAL]
    yield "§ 8(2)(l)", [declare.DOCUMENT_VALID]
    yield "§ 8(2)(m)", [declare.NO_LATER_EVENTS]
