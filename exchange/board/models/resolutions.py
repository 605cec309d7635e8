"""Draft resolutions, the votes on them, and what is decided."""

from functools import cached_property

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.accounts.models import Organisation, User
from exchange.append_only import AppendOnly
from exchange.board.answers import Answers
from exchange.board.models.cases import MAX_TITLE_CHARS, Case, Version
from exchange.board.vocabulary import Choice, Outcome, ProposalState


class Wording(models.Model):
    """What a resolution says. A passed draft hands it on word for word."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="%(class)ss")
    version = models.ForeignKey(Version, models.PROTECT, related_name="+")
    outcome = models.CharField(max_length=20, choices=Outcome)
    title = models.CharField(max_length=MAX_TITLE_CHARS)
    basis = models.TextField()
    text = models.TextField()
    # Of a public resolution, the register shows the three fields above and none below.
    public = models.BooleanField()
    reasons = models.TextField(blank=True)
    waivers = models.JSONField(default=list)
    term_values = models.JSONField(default=dict)
    term_lines = models.JSONField(default=list)
    drafted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        abstract = True

    @property
    def result(self) -> Outcome:
        return Outcome(self.outcome)

    @property
    def verdict(self) -> StrOrPromise:
        """The outcome as people say it: an application is granted, but a motion is adopted."""
        adopted = self.outcome == Outcome.GRANTED and self.case.own_motion
        return _("Adopted") if adopted else self.result.label

    @property
    def paragraphs(self) -> list[str]:
        return self.text.splitlines()

    @cached_property
    def terms(self) -> Answers:
        """What the drafter filled in."""
        return Answers(self.case.organisation, self.term_values)


class Proposal(Wording):
    """A draft resolution. It is never edited: a new draft replaces it, and voting starts again."""

    state = models.CharField(max_length=20, choices=ProposalState, default=ProposalState.OPEN)
    drafted_at = models.DateTimeField(default=clock.now)
    effective_on = models.DateField(null=True)
    # For the next draft to start from.
    typed_terms = models.JSONField(default=dict)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["case"], condition=Q(state=ProposalState.OPEN), name="one_open_draft"
            )
        ]

    def __str__(self) -> str:
        return self.title


class Vote(AppendOnly):
    proposal = models.ForeignKey(Proposal, models.PROTECT, related_name="votes")
    member = models.ForeignKey(User, models.PROTECT, related_name="+")
    choice = models.CharField(max_length=20, choices=Choice)
    note = models.TextField(blank=True)
    at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["proposal", "member"], name="one_vote_each")]

    def __str__(self) -> str:
        return self.get_choice_display()


class Resolution(Wording, AppendOnly):
    """A decision. Only the Board's have a number; an officer's are kept the same way without."""

    proposal = models.OneToOneField(Proposal, models.PROTECT, related_name="resolution")
    reconsiders = models.ForeignKey(
        "self", models.PROTECT, null=True, related_name="reconsiderations"
    )
    passed_on = models.DateField()
    effective_on = models.DateField()
    year = models.PositiveIntegerField()
    serial = models.PositiveIntegerField(null=True)
    # How it can be challenged, as the organisation was told.
    instruction = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["year", "serial"], name="one_of_a_number")]

    def __str__(self) -> str:
        if self.number:
            return _("Resolution %(number)s") % {"number": self.number}
        return _("Decision in case %(case)s") % {"case": self.case.number}

    def get_absolute_url(self) -> str:
        return reverse("board:resolution", args=[self.pk])

    @property
    def number(self) -> str:
        return f"{self.serial}/{self.year}" if self.serial else ""


class ResolutionCounter(models.Model):
    """A year's last number. Unlike a sequence it rolls back, so it leaves no gaps."""

    year = models.PositiveIntegerField(primary_key=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.last}/{self.year}"


class FilingBar(models.Model):
    """An organisation may not file about a subject up to and including a day."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    subject = models.CharField(max_length=200)
    last_day = models.DateField()
    source = models.TextField()
    resolution = models.ForeignKey(Resolution, models.PROTECT, related_name="bars")

    def __str__(self) -> str:
        return self.subject
