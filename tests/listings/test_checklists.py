"""What each kind of application asks. The expected paragraphs are read from Division I."""

import pytest

from exchange.board import services
from exchange.board.answers import Answers
from exchange.refusal import Refusal
from listings import requirements, samples
from listings.requirements import facts
from listings.scope import KINDS_BY_MARKET, Purpose, Scope
from tests.listings.desk import SHARES

pytestmark = pytest.mark.django_db


def points(paragraph, letters):
    return {f"{paragraph}({letter})" for letter in letters}


# The name and LEI, points (a) and (m), come from the organisation. § 2(g)-(h) are repealed.
ADMISSION = points("§ 1(1)", "bcdefghijklnopr") | {"§ 1(2)"} | points("§ 2", "abcdef")
CONTENTS = points("§ 11(1)", "bcdefghij") | {"§ 11(2)"}
INTRODUCTION = CONTENTS | points("§ 12(1)", "abcdefh")
EQUITY = points("§ 3(1)", "abcde")
ADMISSION_FILES = {
    "articles",
    "register_extract",
    "issue_basis",
    "information_document",
    "approval_decision",
}
INTRODUCTION_FILES = ADMISSION_FILES - {"issue_basis"} | {"depository_code"}

FOR_ADMISSION = {
    "shares": (points("§ 1(1)", "qs") | EQUITY | {"§ 3(2)", "§ 3a(1)"}, {"opinion"}),
    "rights_to_shares": (EQUITY, set()),
    "pre_emptive_rights": (set(), set()),
    "corporate_debt": ({"§ 4(1)", "§ 4(2)"}, {"allotment"}),
    "treasury_debt": ({"§ 4(1)", "§ 4(2)"}, {"allotment"}),
    "certificates": (
        {"§ 5(1)"} | points("§ 5(2)", "abc"),
        {"fund_statute", "manager_statute", "fund_extract", "manager_extract"},
    ),
    "etf": ({"§ 7(1)"} | points("§ 7(2)", "ab"), set()),
    "etc_etn": (
        points("§ 7a(1)", "abcdefg") | points("§ 7a(2)", "abce"),
        {"finances", "product_rights", "mechanisms", "kid"},
    ),
}
FOR_INTRODUCTION = {
    "shares": (INTRODUCTION | {"§ 12(1)(g)"} | points("§ 14(1)", "abcde"), INTRODUCTION_FILES),
    "rights_to_shares": (
        INTRODUCTION | {"§ 16(1)", "§ 17"},
        INTRODUCTION_FILES | {"rights_registered"},
    ),
    "pre_emptive_rights": (INTRODUCTION | {"§ 18(2)", "§ 18(3)"}, INTRODUCTION_FILES),
    "corporate_debt": (
        INTRODUCTION | {"§ 22(3)", "§ 23(2)"} | points("§ 23(1)", "abcd"),
        INTRODUCTION_FILES | {"issue_terms"},
    ),
    "treasury_debt": (
        CONTENTS | {"§ 12(1)(c)", "§ 28(1)"} | points("§ 27(2)", "ab") | points("§ 27(3)", "ab"),
        {"depository_code", "issue_basis", "book_entry_letter"},
    ),
    "certificates": (
        CONTENTS | {"§ 12(1)(c)", "§ 30(2)", "§ 30(3)"},
        {"depository_code", "fund_extract"},
    ),
    "etf": (INTRODUCTION | {"§ 34(2)"}, INTRODUCTION_FILES),
    "etc_etn": (INTRODUCTION | {"§ 37b(2)"}, INTRODUCTION_FILES),
    "structured": (
        points("§ 38(4)", "cdefghijkl")
        | points("§ 12(1)", "abcdefh")
        | {"§ 38(2)", "§ 38(5)", "§ 38a"},
        INTRODUCTION_FILES,
    ),
}
STRUCTURED = points("§ 8(1)", "bcdefghij") | points("§ 8(2)", "abcdefghijklmnopq")


def asked(case):
    return {entry.key: entry for entry in services.checklist(case).questions}


def cited(case, book="Detailed Rules I "):
    parts = [part for entry in asked(case).values() for part in entry.item.source.split("; ")]
    lists = [part.removeprefix(book) for part in parts if part.startswith(book)]
    return {paragraph for each in lists for paragraph in each.split(", ")}


def files(case):
    return {key for key, entry in asked(case).items() if entry.kind == "attachment"}


@pytest.mark.parametrize("kind", FOR_ADMISSION)
def test_an_admission_asks_the_general_items_and_its_kinds_own(desk, kind):
    paragraphs, attachments = FOR_ADMISSION[kind]
    case = desk.draft("admission", "main", kind)
    assert cited(case) == ADMISSION | paragraphs
    assert files(case) == ADMISSION_FILES | attachments


@pytest.mark.parametrize("kind", FOR_INTRODUCTION)
def test_an_introduction_asks_what_its_kinds_section_says(desk, kind):
    case = desk.draft("introduction", "main", kind)
    assert (cited(case), files(case)) == FOR_INTRODUCTION[kind]


def test_structured_products_follow_their_own_paragraph_in_place_of_the_general_ones(desk):
    case = desk.draft("admission", "main", "structured", has_supplements=True, has_final_terms=True)
    assert cited(case) == STRUCTURED
    assert files(case) == {"information_document", "supplements", "final_terms"}
    joint = desk.draft("both", "main", "structured", weekly=True)
    assert cited(joint) == STRUCTURED | {"§ 38(2)", "§ 38(5)", "§ 38a"}
    assert files(joint) == {"information_document", "weekly_statement"}


def test_a_joint_application_asks_each_thing_once_and_cites_both_paragraphs(desk):
    case = desk.draft(*SHARES)
    assert cited(case) == ADMISSION | FOR_ADMISSION["shares"][0] | FOR_INTRODUCTION["shares"][0]
    assert asked(case)["articles"].item.source == "Detailed Rules I § 2(a), § 12(1)(b)"


def test_bondspot_asks_only_what_its_own_rules_do(desk):
    case = desk.draft("introduction", "bondspot", "treasury_debt")
    assert cited(case) == set()
    assert {"§ 4", "§ 10(3)", "§ 10(4)"} <= cited(case, "BondSpot Rules ")
    assert files(case) == {"depository_code", "issue_terms"}


@pytest.mark.parametrize(
    ("scope", "answers", "added", "dropped"),
    [
        (SHARES, {"segment": "parallel"}, set(), {"whole_class"}),
        (SHARES, {"passported": True}, {"approval_notified"}, set()),
        (SHARES, {"lock_up": True}, {"lock_up_harmless"}, set()),
        (
            ("introduction", "main", "etf"),
            {"document_required": False},
            {"exemption"},
            {"information_document", "approval_decision", "document_link", "passported"},
        ),
        (
            ("both", "main", "etf"),
            {"price_known": False},
            {"net_assets"},
            {"issue_price", "issue_value"},
        ),
        (
            ("admission", "main", "etf"),
            {"fund_register_required": True},
            {"fund_registered"},
            set(),
        ),
        (("admission", "main", "etc_etn"), {"assessed": True}, {"assessor", "assessment"}, set()),
    ],
)
def test_an_answer_switches_the_items_that_depend_on_it(desk, scope, answers, added, dropped):
    before, after = asked(desk.draft(*scope)), asked(desk.draft(*scope, **answers))
    assert (after.keys() - before.keys(), before.keys() - after.keys()) == (added, dropped)


@pytest.mark.parametrize(
    ("scope", "paragraph", "signed_with_firm"),
    [(SHARES, "§ 3a", True), (("introduction", "main", "shares"), "§ 14a", False)],
)
def test_a_us_issuer_adds_a_statement_and_more_if_restricted(
    desk, scope, paragraph, signed_with_firm
):
    def added(**answers):
        case = desk.draft(*scope, further_series=not signed_with_firm, us_issuer=True, **answers)
        assert ("investment firm" in asked(case)["us_statement"].item.title) == signed_with_firm
        return {each.removeprefix(paragraph) for each in cited(case) if each.startswith(paragraph)}

    always = {"(1)", "(1)(a)", "(2)"}
    assert added(us_restriction="none") == always
    assert added(us_restriction="rule_144a") == always | {"(1)(b)"} | points("(3)", "abcd")


def every_scope():
    for market, kinds in KINDS_BY_MARKET.items():
        for kind in kinds:
            for purpose in Purpose if market == "main" else [Purpose.INTRODUCTION]:
                yield Scope(purpose, market, kind)


@pytest.mark.parametrize("answer", [True, False])
def test_the_form_reaches_every_required_item_whichever_way_its_questions_go(answer):
    yes_or_no = [f.key for f in vars(facts).values() if "YesNo" in repr(getattr(f, "field", ""))]
    for scope in every_scope():
        final = samples.answers(scope) | dict.fromkeys(yes_or_no, answer)
        final["us_restriction"] = "regulation_s"
        so_far = Answers(None)
        for item in requirements.form(scope, so_far):
            if hasattr(item, "key"):
                assert item.source
                so_far.record(item.key, final.get(item.key))
        assert set(so_far) == set(requirements.required(scope, so_far)), scope


@pytest.mark.parametrize(
    ("scope", "by_treasury", "reason"),
    [
        (("introduction", "bondspot", "corporate_debt"), False, "treasury_only"),
        (("introduction", "bondspot", "treasury_debt"), False, "treasury_only"),
        (("introduction", "main", "treasury_debt"), False, "treasury_only"),
        (("both", "main", "shares"), True, "wrong_kind"),
        (("introduction", "catalyst", "shares"), False, "wrong_kind"),
        (("introduction", "globalconnect", "structured"), False, "wrong_kind"),
        (("both", "newconnect", "shares"), False, "no_admission_step"),
    ],
)
def test_a_market_refuses_what_it_does_not_take(desk, scope, by_treasury, reason):
    with pytest.raises(Refusal) as refused:
        desk.draft(*scope, by=desk.treasury if by_treasury else desk.issuer)
    assert refused.value.reason == reason


def test_a_draft_opened_without_the_start_page_meets_the_same_refusal(desk):
    scope = {"purpose": "introduction", "market": "bondspot", "kind": "treasury_debt"}
    case = services.open_case("listings.application", desk.issuer, scope)
    [obstacle] = services.checklist(case).obstacles
    assert obstacle.source == "BondSpot Rules § 1(3)"
