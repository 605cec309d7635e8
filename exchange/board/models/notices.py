"""What the exchange tells one person, everybody, and the supervisory authority."""

from django.db import models
from django.urls import reverse

from exchange import clock
from exchange.accounts.models import User
from exchange.append_only import AppendOnly
from exchange.board.models.cases import MAX_TITLE_CHARS
from exchange.board.models.resolutions import Resolution


class Notice(models.Model):
    recipient = models.ForeignKey(User, models.PROTECT, related_name="notices")
    title = models.CharField(max_length=MAX_TITLE_CHARS)
    body = models.TextField(blank=True)
    link = models.CharField(max_length=200, blank=True)
    at = models.DateTimeField(default=clock.now)
    read_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["recipient", "read_at"])]

    def __str__(self) -> str:
        return self.title


class PublicNotice(AppendOnly):
    title = models.CharField(max_length=MAX_TITLE_CHARS)
    body = models.TextField()
    source = models.TextField(blank=True)
    # What it is about, such as an instrument's symbol, so that a page can list its own.
    subject = models.CharField(max_length=200, blank=True, db_index=True)
    resolution = models.ForeignKey(Resolution, models.PROTECT, null=True, related_name="+")
    published_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("board:public-notice", args=[self.pk])


class RegulatorNotice(AppendOnly):
    title = models.CharField(max_length=MAX_TITLE_CHARS)
    body = models.TextField(blank=True)
    source = models.TextField()
    subject = models.CharField(max_length=200, blank=True)
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    mailed_to = models.CharField(max_length=254, blank=True)
    at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("posttrade:regulator-notice", args=[self.pk])
