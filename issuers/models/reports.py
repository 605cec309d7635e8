"""Reports, their drafts, and the duties to publish them."""

import uuid
from datetime import date
from typing import TYPE_CHECKING, Any, Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.dates import MONTHS
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.accounts.models import Organisation, User
from exchange.append_only import AppendOnly
from exchange.board.models import Case, Document, Resolution
from exchange.board.models.cases import MAX_TITLE_CHARS
from issuers.reports.years import FinancialYear

if TYPE_CHECKING:
    from issuers.reports.kinds import Kind


class IssuerType(models.TextChoices):
    COMPANY = "company", _("Company")
    GUARANTEED = "guaranteed", _("State bank, or debt guaranteed by the Treasury or a municipality")
    MUNICIPALITY = "municipality", _("Municipality or other local authority")
    FOREIGN = "foreign", _("Reports under a foreign trading system's rules")
    TREASURY = "treasury", _("State Treasury")


class Profile(models.Model):
    """What an issuer's duties follow from. Its row is also the lock on the issuer's reports."""

    issuer = models.OneToOneField(Organisation, models.PROTECT, primary_key=True, related_name="+")
    issuer_type = models.CharField(
        _("type of issuer"), max_length=20, choices=IssuerType, default=IssuerType.COMPANY
    )
    last_month = models.PositiveSmallIntegerField(
        _("last month of the financial year"), choices=MONTHS, default=12
    )
    consolidates = models.BooleanField(_("publishes consolidated reports"), default=False)
    reports_for_parent = models.BooleanField(
        _("also publishes its parent company's reports"), default=False
    )
    any_hour = models.BooleanField(
        _("also listed on a foreign regulated market, with Poland as host state"),
        default=False,
        help_text=_("Such an issuer publishes at any hour (Detailed Rules VIII § 1(4))."),
    )
    since = models.DateField(null=True, help_text="Its first day here.")
    until = models.DateField(null=True, help_text="Its last instrument's last day, if known.")
    planned_year = models.PositiveSmallIntegerField(null=True)

    def __str__(self) -> str:
        return str(self.issuer)

    @classmethod
    def of(cls, issuer: Organisation) -> "Profile":
        """An issuer that has none yet gets the usual one, unsaved."""
        is_treasury = issuer.lei == settings.STATE_TREASURY_LEI
        usual = IssuerType.TREASURY if is_treasury else IssuerType.COMPANY
        return cls._default_manager.filter(issuer=issuer).first() or cls(
            issuer=issuer, issuer_type=usual
        )

    @classmethod
    def locked(cls, issuer: Organisation) -> "Profile":
        cls._default_manager.bulk_create([cls.of(issuer)], ignore_conflicts=True)
        return cls._default_manager.select_for_update().get(issuer=issuer)

    def year(self, day: date | None = None) -> FinancialYear:
        return FinancialYear.containing(day or clock.today(), self.last_month)


class OfAKind(models.Model):
    issuer = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    kind_key = models.CharField(max_length=40)
    title = models.CharField(max_length=MAX_TITLE_CHARS)
    period_end = models.DateField(null=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.title

    @property
    def kind(self) -> "Kind":
        from issuers.reports.catalogue import KINDS  # The kinds' parts read these models.

        return KINDS[self.kind_key]


class Content(OfAKind):
    """What a report says: its answers as typed, its files, and both as readers see them."""

    corrects = models.ForeignKey("Report", models.PROTECT, null=True, related_name="%(class)ss")
    typed = models.JSONField(default=dict)
    files = models.JSONField(default=dict)
    values = models.JSONField(default=dict)
    lines = models.JSONField(default=list)
    sent_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    meant_for = models.DateTimeField(null=True, help_text="When it was first to be released.")

    class Meta:
        abstract = True

    @property
    def text(self) -> str:
        return str(self.values.get("text") or "")

    @property
    def documents(self) -> dict[str, Document]:
        return {key: Document(**stored) for key, stored in self.files.items()}

    def file_url(self, key: str) -> str:
        return reverse(f"issuers:{self._meta.model_name}-file", args=[self.pk, key])

    def linked(self, line: dict[str, Any]) -> dict[str, Any]:
        """A line with the address of its file, if it has one."""
        if "sha256" not in line:
            return line
        return line | {"document": True, "url": self.file_url(line["key"])}

    @property
    def linked_lines(self) -> list[dict[str, Any]]:
        return [self.linked(line) for line in self.lines]


class Draft(Content):
    """A report before its release, which only its issuer sees. Its id tells nothing of others."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    opened_at = models.DateTimeField(default=clock.now)
    release_at = models.DateTimeField(null=True, db_index=True)

    class Meta:
        ordering = ["-opened_at"]

    def get_absolute_url(self) -> str:
        return reverse("issuers:draft", args=[self.pk])

    def enclose(self, key: str, document: Document) -> None:
        stored = ("name", "media_type", "size_bytes", "sha256")
        self.files[key] = {name: getattr(document, name) for name in stored}


class Report(Content, AppendOnly):
    """A published report. It has no row, and so no number, until its release."""

    year = models.PositiveSmallIntegerField()
    serial = models.PositiveIntegerField()
    published_at = models.DateTimeField(db_index=True)
    search_text = models.TextField()
    urgency = models.TextField(blank=True, help_text="Why it came out of hours. Not public.")

    class Meta:
        ordering = ["-published_at", "-pk"]
        constraints = [
            models.UniqueConstraint(fields=["issuer", "year", "serial"], name="one_report_a_number")
        ]

    def get_absolute_url(self) -> str:
        return reverse("issuers:report", args=[self.pk])

    @property
    def number(self) -> str:
        return f"{self.serial}/{self.year}"


class DutyQuerySet(models.QuerySet["Duty"]):
    def open(self) -> Self:
        return self.filter(report=None, waiver="")

    def overdue(self) -> Self:
        return self.open().filter(due_on__lt=clock.today())


class Duty(OfAKind):
    """One report that an issuer owes by a known day."""

    due_on = models.DateField(db_index=True)
    source = models.CharField(max_length=200)
    announced_for = models.DateField(null=True, help_text="The day in the issuer's timetable.")
    order = models.ForeignKey(Resolution, models.PROTECT, null=True, related_name="+")
    report = models.ForeignKey(Report, models.PROTECT, null=True, related_name="duties")
    met_on = models.DateField(null=True)
    reminded_on = models.DateField(null=True)
    case = models.OneToOneField(Case, models.PROTECT, null=True, related_name="+")
    waiver = models.TextField(blank=True, help_text="Why it is no longer owed.")

    objects = DutyQuerySet.as_manager()

    class Meta:
        ordering = ["due_on", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["issuer", "kind_key", "period_end"],
                condition=Q(order=None),
                name="one_duty_a_period",
            )
        ]

    @property
    def is_open(self) -> bool:
        return self.report_id is None and not self.waiver

    @property
    def is_overdue(self) -> bool:
        return self.is_open and self.due_on < clock.today()

    @property
    def day(self) -> date:
        """The announced day, or the last one."""
        return self.announced_for or self.due_on

    @property
    def can_be_met(self) -> bool:
        """Whether its report can be written yet."""
        awaits_period = self.kind.is_periodic and (self.period_end or date.min) >= clock.today()
        return self.is_open and not awaits_period

    @property
    def state(self) -> str:
        if self.met_on:
            return "late" if self.met_on > self.due_on else "met"
        if self.waiver:
            return "waived"
        return "overdue" if self.is_overdue else "open"

    @property
    def status(self) -> StrOrPromise:
        return _STATES[self.state][0]

    @property
    def tone(self) -> str:
        return _STATES[self.state][1]


_STATES = {
    "open": (_("To publish"), "info"),
    "overdue": (_("Overdue"), "bad"),
    "met": (_("Published"), "good"),
    "late": (_("Published late"), "warn"),
    "waived": (_("No longer owed"), ""),
}
