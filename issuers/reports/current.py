"""The kinds of current report, and what each must say beyond its subject and text."""

from decimal import Decimal
from typing import Final

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.board.questions import Declaration, Fact
from exchange.board.time_limits import days
from exchange.web.forms import DecimalField, IntegerField
from issuers.reports.kinds import Family, Kind, annex, day, file, line, text


def _count(key: str, title: StrOrPromise, paragraph: str) -> Fact:
    return Fact(key, title, IntegerField(min_value=0), annex(paragraph))


def _amount(key: str, title: StrOrPromise, paragraph: str) -> Fact:
    return Fact(key, title, DecimalField(min_value=Decimal(0), decimal_places=4), annex(paragraph))


_CURRENCY = Fact("currency", _("Currency"), forms.RegexField("^[A-Za-z]{3}$", initial="PLN"))
_DEFAULT = (
    text("causes", _("Why the obligations were not met"), "5(2)"),
    text("outlook", _("The prospects of meeting them"), "5(2)"),
    text("updates", _("How holders will be kept informed"), "5(2)"),
)
_APPOINTMENT = (
    day("day", _("Day of the appointment"), "18(2b)"),
    line("person", _("Name, position and end of term"), "5(1)(9)(a)"),
    text("experience", _("Qualifications and career"), "5(1)(9)(b)"),
    text("elsewhere", _("Outside work that matters to the issuer"), "5(1)(9)(c)"),
    text("companies", _("Company boards and partnerships in the last three years"), "5(1)(9)(d)"),
    text("convictions", _("Convictions and bans from office in the last five years"), "5(1)(9)(e)"),
    text("insolvencies", _("Insolvencies of firms served in the last five years"), "5(1)(9)(f)"),
    text("competition", _("Competing activities"), "5(1)(9)(g)"),
    text("debtors", _("Any entry in the register of insolvent debtors"), "5(1)(9)(h)"),
)
_REVENUE = (
    text("revenue", _("The project's total revenue"), "6(1)"),
    text("payouts", _("Paid to holders and to the issuer since the last payment"), "6(1)"),
    text("structure", _("Breakdown of the revenue and of the running costs"), "6(1)"),
)
_MORTGAGE_TOTALS = (
    _CURRENCY,
    _amount("outstanding", _("Nominal value outstanding at the year's end"), "8(4)"),
    _amount("cover", _("Claims and funds in the cover register at the year's end"), "8(5)"),
)
_SUBSCRIPTION = (
    day("opened", _("First day of the offer"), "10(1)"),
    day("day", _("Last day of the offer"), "10(1)"),
    day("allotted_on", _("Day of allotment"), "10(2)"),
    _count("offered", _("Instruments offered"), "10(3)"),
    text("reduction", _("Reduction in each tranche, if any"), "10(4)", required=False),
    _count("allotted", _("Instruments allotted"), "10(5)"),
    _CURRENCY,
    _amount("price", _("Price of one instrument"), "10(6)"),
    _amount("par", _("Nominal value of one instrument"), "10(6a)"),
    line("subscribers", _("Subscribers in each tranche"), "10(7)"),
    line("allottees", _("Allottees in each tranche"), "10(8)"),
    text("related", _("Whether any allottee is related to the issuer"), "10(8a)"),
    text("underwriters", _("Underwriters, what each took and its net price"), "10(9)"),
    _amount("offer_cost", _("Cost of preparing and running the offer"), "10(10)(a)"),
    text("underwriting_cost", _("Each underwriter's fee"), "10(10)(b)"),
    _amount("document_cost", _("Cost of the information document, with advice"), "10(10)(c)"),
    _amount("promotion_cost", _("Cost of promotion"), "10(10)(d)"),
    text("accounting", _("Total cost, and its treatment in the accounts"), "10(10)"),
)
_ANALYSIS = (
    line("analyst", _("Firm that made the analysis"), "10a(1)(2)"),
    file("analysis", _("The analysis and opinion"), "10a(1)(2)"),
    Declaration(
        "independent",
        _("That firm is outside our group and shares no board member with it."),
        "BondSpot Rules § 19(2)",
    ),
    Declaration(
        "unchecked",
        _("The exchange has not checked this document against the facts or the law."),
        annex("10a(2)"),
    ),
)
_WHY_LATE = Fact(
    "why_late",
    _("Why it was not published earlier"),
    forms.CharField(widget=forms.Textarea),
    "BondSpot Rules § 20a",
)

KINDS: Final = (
    Kind("cancellation", _("Bonds cancelled"), annex("5(1)(1)")),
    Kind(
        "rights",
        _("Change to a bond's rights or interest rate"),
        annex("5(1)(2)"),
        (text("extent", _("What changes"), "5(1)(2)"),),
    ),
    Kind("issue", _("Bonds issued"), annex("5(1)(3)")),
    Kind("default", _("Debt obligations not met on time"), annex("5(1)(4)"), _DEFAULT),
    Kind("failed_issue", _("Issue failed to reach its threshold"), annex("5(1)(5)")),
    Kind("representative", _("New representative bank"), annex("5(1)(6)")),
    Kind("meeting", _("Bondholders' meeting"), annex("5(1)(7)")),
    Kind(
        "terms",
        _("Change to the terms of issue"),
        annex("5(1)(8)"),
        (file("terms", _("The terms as amended, in full"), "5(1)(8)"),),
    ),
    Kind(
        "appointment",
        _("Manager or supervisor appointed"),
        annex("5(1)(9)"),
        _APPOINTMENT,
        limit=days(1, annex("18(2b)")),
    ),
    Kind("departure", _("Manager or supervisor dismissed or resigned"), annex("5(1)(9)")),
    Kind("bankruptcy", _("Final court decision on bankruptcy"), annex("5(1)(10)")),
    Kind("address", _("New postal, web or e-mail address"), annex("5(1)(11)")),
    Kind("arrears", _("Entry in section 4 of the business register"), annex("5(1)(12)")),
    Kind("revenue", _("Revenue bonds: the project's statement"), annex("6(1)"), _REVENUE),
    Kind("project_assets", _("Revenue bonds: project assets sold or pledged"), annex("6(2)")),
    Kind("project_fees", _("Revenue bonds: change to the project's fees"), annex("6(3)")),
    Kind(
        "mortgage_rights",
        _("Mortgage bonds: change of rights"),
        annex("8(2)"),
        (text("extent", _("What changes, and the rights afterwards"), "8(2)"),),
    ),
    Kind("mortgage_articles", _("Mortgage bonds: planned change of articles"), annex("8(3)")),
    Kind("mortgage_totals", _("Mortgage bonds: year-end totals"), annex("8(4)"), _MORTGAGE_TOTALS),
    Kind(
        "subscription",
        _("Subscription or sale completed"),
        annex("10"),
        _SUBSCRIPTION,
        limit=days(14, annex("18(2)")),
    ),
    Kind("language", _("Language of the reports"), "BondSpot Rules § 20(7)"),
    Kind("other", _("Other information"), "BondSpot Rules § 20(1)"),
    Kind("timetable", _("Timetable of periodic reports"), annex("19"), family=Family.TIMETABLE),
    Kind(
        "order_notice",
        _("Notice that an analysis was ordered"),
        annex("10a(1)(1)"),
        family=Family.ORDERED,
    ),
    Kind("analysis", _("Ordered analysis"), annex("10a(1)(2)"), _ANALYSIS, family=Family.ORDERED),
    Kind(
        "omitted",
        _("Information published by order"),
        "BondSpot Rules § 20a",
        (_WHY_LATE,),
        family=Family.ORDERED,
    ),
    Kind(
        "remedy",
        _("Publication required with a penalty"),
        "BondSpot Rules § 20b(2)",
        family=Family.ORDERED,
    ),
)
