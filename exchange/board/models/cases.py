"""A case and its file."""

from functools import cached_property
from pathlib import Path

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.accounts.models import Organisation, User
from exchange.append_only import AppendOnly
from exchange.board.answers import Answers
from exchange.board.procedure import Procedure
from exchange.board.registry import procedures
from exchange.board.vocabulary import PENDING, DeadlineKind, DeadlineState, State, Step

MAX_TITLE_CHARS = 300
_TONES: dict[str, str] = {
    State.SUBMITTED: "info",
    State.INFORMATION_REQUESTED: "warn",
    State.COMPLETE: "info",
    State.OPEN_TO_RECONSIDERATION: "warn",
}


class Case(models.Model):
    """One application, notification or motion. Only `exchange.board.services` changes it."""

    procedure_key = models.CharField(max_length=80, db_index=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="cases")
    own_motion = models.BooleanField(default=False)
    title = models.CharField(max_length=MAX_TITLE_CHARS)
    state = models.CharField(max_length=30, choices=State, default=State.DRAFT, db_index=True)
    opened_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    opened_at = models.DateTimeField(default=clock.now)
    filed_on = models.DateField(null=True)
    # The working copy, which only the filer sees: answers as typed, and documents' ids, by key.
    draft = models.JSONField(default=dict)
    draft_documents = models.JSONField(default=dict)
    version = models.ForeignKey("Version", models.PROTECT, null=True, related_name="+")
    # An organisation learns of a motion about it when it is asked to speak, or by the decision.
    disclosed = models.BooleanField(default=True)
    # The last day for whoever must act next.
    due_on = models.DateField(null=True)
    # The decision that stands: one that is upheld stays here.
    resolution = models.ForeignKey("Resolution", models.PROTECT, null=True, related_name="+")
    # The last day on which that decision could still have changed.
    final_on = models.DateField(null=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(own_motion=True) | Q(organisation__isnull=False),
                name="an_application_has_an_applicant",
            )
        ]

    def __str__(self) -> str:
        return f"{self.number} {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("board:case", args=[self.pk])

    @property
    def number(self) -> str:
        return f"C-{self.pk:05}"

    @property
    def procedure(self) -> Procedure:
        return procedures()[self.procedure_key]

    @property
    def answers(self) -> Answers:
        """What was last submitted."""
        return self.version.answers if self.version else Answers(self.organisation)

    @property
    def is_pending(self) -> bool:
        return self.state in PENDING

    @property
    def under_reconsideration(self) -> bool:
        return self.is_pending and self.resolution_id is not None

    @property
    def open_request(self) -> "Event | None":
        """What the organisation has been asked and has yet to answer."""
        if self.state != State.INFORMATION_REQUESTED:
            return None
        return self.events.filter(step__in=(Step.INFORMATION_REQUESTED, Step.HEARING_OPENED)).last()

    @property
    def is_overdue(self) -> bool:
        return self.due_on is not None and self.due_on < clock.today()

    @property
    def status(self) -> StrOrPromise:
        """The state as people say it."""
        if self.under_reconsideration and self.state != State.INFORMATION_REQUESTED:
            return _("Under reconsideration")
        return State(self.state).label

    @property
    def tone(self) -> str:
        """The colour of the status, as the page styles name it."""
        return _TONES.get(self.state, "")


class Version(AppendOnly):
    """What was submitted, in the words in which it was asked. A supplement is a new version."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    title = models.CharField(max_length=MAX_TITLE_CHARS)
    submitted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    submitted_at = models.DateTimeField(default=clock.now)
    values = models.JSONField()
    lines = models.JSONField()
    findings = models.JSONField()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["case", "number"], name="one_of_a_version")]

    def __str__(self) -> str:
        return _("Version %(number)d") % {"number": self.number}

    @cached_property
    def answers(self) -> Answers:
        return Answers(self.case.organisation, self.values, self.case.filed_on)


class Event(AppendOnly):
    """An entry on a case's timeline, which is also its correspondence."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="events")
    step = models.CharField(max_length=30, choices=Step)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=clock.now)
    text = models.TextField(blank=True)
    # The condition or effect that it is about, if any.
    key = models.CharField(max_length=80, blank=True)
    internal = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.get_step_display()


class Document(models.Model):
    """A file in a case. Its content is stored once, under its hash."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="documents")
    name = models.CharField(max_length=200)
    media_type = models.CharField(max_length=100)
    size_bytes = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    uploaded_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    # Until it is filed, it is part of the working copy.
    filed_at = models.DateTimeField(null=True)
    event = models.ForeignKey(Event, models.PROTECT, null=True, related_name="documents")
    refers_to = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("board:document", args=[self.pk])

    @property
    def path(self) -> Path:
        return Path(settings.MEDIA_ROOT) / self.sha256[:2] / self.sha256


class Review(models.Model):
    """An officer's verdict on one item. It lapses when a supplement changes that item."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="reviews")
    key = models.CharField(max_length=80)
    fingerprint = models.CharField(max_length=64)
    accepted = models.BooleanField()
    note = models.TextField(blank=True)
    reviewer = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["case", "key"], name="one_review_an_item")]

    def __str__(self) -> str:
        return self.key


class Deadline(models.Model):
    """Something that the sweep does once its time has come, however late that is noticed."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="deadlines")
    kind = models.CharField(max_length=20, choices=DeadlineKind)
    state = models.CharField(max_length=20, choices=DeadlineState, default=DeadlineState.WAITING)
    # An effect has no time while it is stayed.
    due_at = models.DateTimeField(null=True)
    done_at = models.DateTimeField(null=True)
    # The rest is for effects.
    resolution = models.ForeignKey("Resolution", models.PROTECT, null=True, related_name="effects")
    key = models.CharField(max_length=80, blank=True)
    title = models.TextField(blank=True)
    # The conditions that an officer has yet to confirm, in words, for lists of things to do.
    awaits = models.TextField(blank=True)
    failures = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)
    retry_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["state", "due_at"])]
        constraints = [
            models.UniqueConstraint(fields=["resolution", "key"], name="an_effect_is_planned_once")
        ]

    def __str__(self) -> str:
        return self.title or self.get_kind_display()
