import pytest

from exchange.rulebook import money
from exchange.tables import TableError
from exchange.trading.importing import planning
from exchange.trading.importing.planning import Source, make_plan
from tests.importing import files
from tests.importing.files import isin, plain
from tests.tables import saving

pytestmark = pytest.mark.django_db

SAVERS = {
    "xls": lambda rows: saving.xls({"Worksheet": rows}),
    "xlsx": lambda rows: saving.xlsx({"Worksheet": rows}),
    "csv": saving.delimited,
    "polish csv": lambda rows: saving.delimited(rows, ";", "cp1250", ","),
    "html": saving.html,
}


def terms(source):
    return [
        (each.symbol, each.trading_class.key, each.currency, money.to_text(each.reference))
        for each in (item.instrument for item in make_plan(source).items)
    ]


def only(source):
    [item] = make_plan(source).items
    return item.instrument


def problems(source):
    with pytest.raises(TableError) as caught:
        make_plan(source)
    return [str(problem) for problem in caught.value.problems]


@pytest.mark.parametrize("headings", [files.POLISH, files.ENGLISH], ids=["polish", "english"])
@pytest.mark.parametrize("form", SAVERS)
def test_the_share_archive_gives_every_share_at_its_closing_price(form, headings):
    assert terms(Source("archive.xls", SAVERS[form](files.archive(headings=headings)))) == [
        ("FIKCJA", "main.shares", "PLN", "20.75"),
        ("USPIONA", "main.shares", "PLN", "0.415"),
        ("ZMYSLONE.PL", "main.shares", "PLN", "1500.00"),
        ("FABLE-REGS", "main.regulation_s", "PLN", "7.00"),
    ]


@pytest.mark.parametrize(
    "save",
    [saving.xls, saving.xlsx, lambda sheets: SAVERS["polish csv"](sheets["instrumenty"])],
    ids=["xls", "xlsx", "csv"],
)
def test_the_bulletin_gives_each_bond_on_each_of_its_markets(save):
    assert terms(Source("bulletin.xls", save(files.bulletin()))) == [
        ("FIK0140.BS", "bondspot.debt", "PLN", "99.1234"),
        ("FIK0140", "catalyst.debt", "PLN", "99.50"),
        ("BAJ0120", "catalyst.debt.two_auctions", "PLN", "101.00"),
        ("MIT0140", "main.debt", "EUR", "87.25"),
        ("MIT0140.BS", "bondspot.debt", "EUR", "87.00"),
    ]


def test_the_bulletin_gives_par_values_and_says_what_was_assumed():
    plan = make_plan(Source("bulletin.xls", saving.xls(files.bulletin())))
    pars = [money.to_text(item.instrument.par) for item in plan.items]
    assert pars == ["10000.00", "10000.00", "50.00", "333.34", "333.34"]
    assert [notice.message.split(".")[0] for notice in plan.notices[:3]] == [
        "1 bond is past maturity",
        "1 bond from BondSpot's regulated market trades under the BondSpot Rules",
        "5 instruments have no issue size",
    ]


def test_a_plain_list_may_give_every_term():
    instrument = only(
        plain(
            'baj,"Bajka, S.A.",{1},12.5,NewConnect.Shares,eur,3,1 500 000,0.10',
            headings="symbol,name,isin,reference,class,currency,band,issued,par",
        )
    )
    assert (instrument.symbol, instrument.name) == ("BAJ", "Bajka, S.A.")
    assert (instrument.trading_class.key, instrument.currency) == ("newconnect.shares", "EUR")
    assert (instrument.band, instrument.issued, instrument.par) == (3, 1_500_000, None)


def test_a_name_gives_a_symbol_and_a_symbol_gives_a_name():
    assert only(plain("Żółta Łódź S.A.,{1},1")).symbol == "ZOLTA-LODZ-S-A"
    assert only(plain("BAJ,{1},1", headings="ticker,isin,price")).name == "BAJ"


def test_an_isin_may_be_typed_in_small_letters_or_with_spaces():
    typed = f"{isin(1)[:2].lower()} {isin(1)[2:]}"
    assert only(plain(f"Bajka,{typed},1")).isin == isin(1)


def test_a_currency_beside_the_price_counts():
    assert only(plain("Bajka,{1},12 €")).currency == "EUR"


def test_the_default_class_serves_rows_that_name_no_class_or_market():
    rows = ("A,{1},1,,", "B,{2},1,main.etf,", "C,{3},1,,GlobalConnect")
    source = plain(
        *rows, headings="name,isin,price,class,market", default_class="newconnect.shares"
    )
    assert [row[1] for row in terms(source)] == [
        "newconnect.shares",
        "main.etf",
        "globalconnect.shares",
    ]


def test_a_large_par_value_marks_a_bond_and_a_small_one_does_not():
    source = plain("A,{1},99,1000", "B,{2},99,0.10", headings="name,isin,price,par")
    assert [row[1] for row in terms(source)] == ["main.debt", "main.shares"]


def test_a_price_that_only_a_lower_band_can_quote_is_kept_in_that_band():
    # From 100 to 200, band 6 has a tick of 0.02 and band 5 one of 0.05.
    plan = make_plan(plain("A,{1},120.15", "B,{2},120.10"))
    assert [(item.instrument.band, item.instrument.reference) for item in plan.items] == [
        (5, 120_1500),
        (6, 120_1000),
    ]
    assert not plan.roundings
    assert "A gets liquidity band 5" in plan.notices[-1].message


@pytest.mark.parametrize(
    ("price", "band", "rounded"),
    [
        ("60.013", "", "60.01"),
        ("60.015", "", "60.02"),
        ("60.26", 1, "60.50"),
        ("0.12345", "", "0.1235"),
    ],
)
def test_a_price_off_the_tick_is_rounded_half_up_with_a_notice(price, band, rounded):
    plan = make_plan(plain(f"A,{{1}},{price},{band}", headings="name,isin,price,band"))
    assert money.to_text(plan.items[0].instrument.reference) == rounded
    assert [str(each) for each in plan.roundings] == [
        f"Row 2, column C (price): {price} is not on the tick, so the reference price is {rounded}."
    ]


@pytest.mark.parametrize(
    ("heading", "value", "cause"),
    [
        ("class", "main.share", "written like main.shares"),
        ("class", "catalyst.debt", "needs a “Par value”"),
        ("market", "Atlantis", "is not a market"),
        ("trading system", "X", "is not a trading system"),
        ("currency", "PLZ", "is not one of the currencies"),
        ("band", "7", "outside the range 1 to 6"),
        ("issued", "0", "outside the range 1 to"),
        ("par", "100.00001", "at most 4 decimal places"),
        ("symbol", "X" * 29, "A symbol is 1 to 28"),
    ],
)
def test_a_wrong_term_is_refused_with_its_row(heading, value, cause):
    [problem] = problems(plain(f"A,{{1}},1,{value}", headings=f"name,isin,price,{heading}"))
    assert problem.startswith("Row 2")
    assert cause in problem


def test_every_wrong_row_is_reported_at_once():
    mistyped = isin(1)[:-1] + str((int(isin(1)[-1]) + 1) % 10)
    rows = [f"A,{mistyped},1", "B,PL123,1", "C,{3},0", "D,{4},-5", "E,{5},1e9", ",{6},1", "G,{7},x"]
    causes = ["check digit. Look", "not an ISIN", *["outside the range"] * 3, "“Name”", "a number"]
    for number, (problem, cause) in enumerate(zip(problems(plain(*rows)), causes, strict=True), 2):
        assert problem.startswith(f"Row {number}, column")
        assert cause in problem


def test_a_repeated_row_counts_once_and_a_contradiction_is_refused():
    assert only(plain("A,{1},1", "A,{1},1")).symbol == "A"
    [problem] = problems(plain("A,{1},1", "A,{1},2"))
    assert problem.startswith(f"Row 3, column B (isin): {isin(1)} is also in row 2")


def test_two_isins_cannot_share_a_symbol():
    [problem] = problems(plain("A,{1},1", "a,{2},1"))
    assert problem.startswith(f"Row 3, column A (name): The symbol A belongs to {isin(1)}")


def test_too_many_instruments_are_refused(monkeypatch):
    monkeypatch.setattr(planning, "MAX_INSTRUMENTS", 1)
    assert "more than 1 instruments" in problems(plain("A,{1},1", "B,{2},1"))[0]
