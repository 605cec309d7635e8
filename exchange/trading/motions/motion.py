"""What the three motions share: notice, a before-and-after view, and the announcement."""

from collections.abc import Iterator
from datetime import date, timedelta

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import notices, sheets
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Effect, Procedure
from exchange.board.questions import Computed, Fact, Finding
from exchange.board.time_limits import business_days
from exchange.refusal import Refusal
from exchange.rulebook import descriptions, times
from exchange.web.forms import DateField

NOTICE = business_days(5, "BondSpot Rules § 27")
FIRST_DAY, LAST_DAY = date(times.FIRST_YEAR, 1, 1), date(times.LAST_YEAR, 12, 31)


class Motion(Procedure):
    """The engine is told when the resolution passes, and itself waits for the date."""

    own_motion = True

    def carry_out(self, resolution: Resolution) -> None:
        raise NotImplementedError

    def announce(self, resolution: Resolution) -> None:
        announce(resolution)

    def check_terms(self, case: Case, terms: Answers) -> None:
        # Notice runs from publication, which is the day of the deciding vote.
        sheets.Sheet(case.answers, findings=list(self.findings(case.answers))).require_ready()
        assert case.version is not None
        for item in self.questions(case.answers):
            if isinstance(item, Computed) and item.value != case.version.values.get(item.key):
                message = _("What the motion would change has changed. Submit its form again.")
                raise Refusal("overtaken", message)

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("schedule", _("Announce the change, and schedule it for its day"), self._apply)

    def _apply(self, resolution: Resolution) -> None:
        # A retry on a later day must not cut the notice short.
        self.check_terms(resolution.case, resolution.terms)
        self.carry_out(resolution)
        self.announce(resolution)


def announce(resolution: Resolution, subject: str = "") -> None:
    """Publish a resolution, and tell the members and the chair."""
    title, text = resolution.title, resolution.text
    notice = notices.publish(title, text, subject=subject, resolution=resolution)
    people = User.objects.with_role(Role.SUPERVISING_BROKER, Role.CHAIR)
    notices.notify(people, title, text, link=notice.get_absolute_url())


def day_field(label: str = "") -> forms.Field:
    within = [MinValueValidator(FIRST_DAY), MaxValueValidator(LAST_DAY)]
    return DateField(label=label, validators=within)


def after_notice() -> date:
    """The first day by which five whole business days have passed since today."""
    return NOTICE.after(clock.today()) + timedelta(days=1)


def notice_finding(day: date | None, earliest: date, source: str) -> Finding:
    return Finding(
        "notice",
        _("Enough notice is given"),
        None if day is None else earliest <= day,
        source,
        required=_("%s or later, if the resolution passes today") % localize(earliest),
    )


def grounds() -> Fact:
    field = forms.CharField(widget=forms.Textarea)
    return Fact("grounds", _("Grounds"), field, help=_("For the Board. They are not published."))


def comparison(key: str, title: str, first_column: str, rows: list[list[str]]) -> Computed:
    return Computed(key, title, rows, columns=(first_column, _("Before"), _("After")))


def in_lines(value: object) -> str:
    """A parameter's value in words, a row to a line."""
    return "\n".join(descriptions.describe(value, _)) or _("none")
