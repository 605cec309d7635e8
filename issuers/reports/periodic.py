"""The kinds of periodic report: their parts, their limits and who owes them."""

from collections.abc import Iterator
from functools import partial
from typing import Final

from django.utils.translation import gettext_lazy as _

from exchange.board.answers import Answers
from exchange.board.fields import YesNoField
from exchange.board.questions import Attachment, Declaration, Fact, Heading, Item
from exchange.board.time_limits import months
from issuers.models import IssuerType, Profile
from issuers.reports.kinds import Family, Kind, annex, file, text

_half_yearly = partial(Kind, family=Family.PERIODIC, covers_months=6)
_yearly = partial(Kind, family=Family.PERIODIC, covers_months=12)
_FIGURES = _("Selected financial figures, also in euro")
_ACTIVITIES = _("Management's report on activities and risks")
_TRUE_AND_FAIR = _("Management's signed statement that the report is true and fair")
_AUDIT = _("Auditor's report")


def _comparatives(paragraph: str) -> Declaration:
    title = _("Every figure is shown beside the comparable one for the year before.")
    return Declaration("comparatives", title, annex(paragraph))


def _half_year(comparatives: str) -> tuple[Item, ...]:
    return (
        file("figures", _FIGURES, "12(1)(1)"),
        file("statements", _("Condensed financial statements"), "12(1)(2)"),
        text("policies", _("Accounting policies, and changes to them"), "12(1)(2a)"),
        text("commentary", _("What shaped the half-year's results"), "12(1)(2b)"),
        file("activities", _ACTIVITIES, "12(1)(3)"),
        file("true_and_fair", _TRUE_AND_FAIR, "12(1)(4)"),
        _comparatives(comparatives),
    )


def _year(section: int) -> tuple[Item, ...]:
    return (
        file("letter", _("Management's letter"), f"{section}(1)(1)"),
        file("figures", _FIGURES, f"{section}(1)(2)"),
        file("statements", _("Audited financial statements"), f"{section}(1)(3)"),
        file("activities", _ACTIVITIES, f"{section}(1)(4)"),
        file("true_and_fair", _TRUE_AND_FAIR, f"{section}(1)(5)"),
        file("auditor", _("Management's statement on the choice of auditor"), f"{section}(1)(6)"),
        file("audit", _AUDIT, f"{section}(1)(7)"),
        _comparatives(f"{section}(2)"),
    )


_BUDGET = (
    file("budget", _("Report on the execution of the budget"), "16(1)"),
    file("chamber", _("The regional audit chamber's opinion on it"), "16(1)"),
)
_ACCOUNTS_ONLY = (
    file("statements", _("The report, under the issuer's accounting rules"), "17(1)"),
    file("audit", _AUDIT, "17(2)"),
    _comparatives("17(3)"),
)
_OF_THE_PARENT = (file("statements", _("The parent company's report"), "3(3)"),)

KINDS: Final = (
    _half_yearly(
        "half_year",
        _("Half-yearly report"),
        annex("12"),
        _half_year("12(2)"),
        limit=months(3, annex("18(4)")),
    ),
    _half_yearly(
        "group_half_year",
        _("Consolidated half-yearly report"),
        annex("13"),
        _half_year("13(2)"),
        limit=months(3, annex("18(5)")),
        not_after="half_year",
    ),
    _yearly("annual", _("Annual report"), annex("14"), _year(14), limit=months(5, annex("18(6)"))),
    _yearly(
        "group_annual",
        _("Consolidated annual report"),
        annex("15"),
        _year(15),
        limit=months(5, annex("18(7)")),
        not_after="annual",
    ),
    _yearly(
        "budget", _("Annual budget report"), annex("16"), _BUDGET, limit=months(6, annex("18(7a)"))
    ),
    _half_yearly(
        "parent_half_year",
        _("Parent company's half-yearly report"),
        annex("3(3)"),
        _OF_THE_PARENT,
        limit=months(3, annex("18(4)")),
    ),
    _yearly(
        "parent_annual",
        _("Parent company's annual report"),
        annex("3(3)"),
        _OF_THE_PARENT,
        limit=months(5, annex("18(6)")),
    ),
)

_OWED: Final[dict[str, tuple[str, ...]]] = {
    IssuerType.COMPANY: ("half_year", "annual"),
    IssuerType.GUARANTEED: ("annual",),
    IssuerType.MUNICIPALITY: ("budget",),
    IssuerType.FOREIGN: (),
    IssuerType.TREASURY: (),
}


def owed(profile: Profile) -> list[Kind]:
    """The periodic reports that an issuer publishes each year (Annex 3 § 3, § 11, § 16-17)."""
    own = _OWED[profile.issuer_type]
    keys = {*own}
    if profile.consolidates:
        keys |= {f"group_{key}" for key in own}
    if profile.reports_for_parent:
        keys |= {f"parent_{key}" for key in own}
    return [kind for kind in KINDS if kind.key in keys]


def parts(kind: Kind, profile: Profile, answers: Answers) -> Iterator[Item]:
    """A periodic report's parts, with those that depend on the issuer or on other answers."""
    is_annual = kind.key in ("annual", "group_annual")
    if is_annual and profile.issuer_type == IssuerType.GUARANTEED:
        yield from _ACCOUNTS_ONLY
        return
    yield from kind.parts
    if is_annual:
        yield from _opinion(answers, "14(1)(8)" if kind.key == "annual" else "15(1)(8)")
    if kind.key == "annual":
        yield from _group(profile, answers, "14(1)(2a)", "14(1)(2b)", "14(1)(2c)")
    elif kind.key in ("half_year", "group_half_year"):
        yield from _group(profile, answers, "12(1)(2c)", "12(1)(2d)", "12(1)(2e)")
    if kind.key == "group_half_year":
        yield from _own_half_year(answers)
    elif kind.key == "budget":
        yield Fact("issued", _("Were bonds issued in that year?"), YesNoField(), annex("16(1)"))
        if answers["issued"]:
            yield file("redemption", _("The chamber's opinion on their redemption"), "16(1)")


def _opinion(answers: Answers, paragraph: str) -> Iterator[Fact | Attachment]:
    question = _("Is the auditor's opinion qualified, adverse or withheld?")
    yield Fact("qualified", question, YesNoField(), annex(paragraph))
    if answers["qualified"]:
        title = _("Management's response, with the supervisory board's view")
        yield file("response", title, paragraph)


def _group(
    profile: Profile, answers: Answers, structure: str, reasons: str, figures: str
) -> Iterator[Item]:
    yield Heading(_("The group"))
    if not profile.consolidates:
        yield Fact(
            "has_group", _("Has the issuer any subsidiaries?"), YesNoField(), annex(structure)
        )
        if not answers["has_group"]:
            return
    yield text(
        "group", _("Each company's name, form, seat and business, and the stake held"), structure
    )
    if profile.consolidates:
        question = _("Is any subsidiary left out of the consolidation?")
        yield Fact("left_out", question, YesNoField(), annex(reasons))
    if answers["left_out"] or not profile.consolidates:
        yield text("why_left_out", _("Why subsidiaries are not consolidated"), reasons)
        yield file("subsidiaries", _("Selected figures of those subsidiaries"), figures)


def _own_half_year(answers: Answers) -> Iterator[Item]:
    yield Heading(_("The issuer alone"))
    question = _("Does this report stand in for the issuer's own half-yearly report?")
    yield Fact("with_own", question, YesNoField(), annex("11(3)"))
    if answers["with_own"]:
        yield file("own_figures", _("The issuer's own selected figures"), "11(3)")
        yield file("own_statements", _("The issuer's own condensed statements"), "11(3)")
        yield text("own_commentary", _("The issuer's own policies and commentary"), "11(3)")
