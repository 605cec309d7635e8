"""What members have filed about electronic access, algorithms and Regulation S shares."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.append_only import AppendOnly
from exchange.board.models import Case
from exchange.trading.models import Client, Participant


class ClientFile(models.Model):
    """The notice or application by which a client got its access."""

    client = models.OneToOneField(Client, models.PROTECT, related_name="file")
    case = models.OneToOneField(Case, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"File of {self.client}"


class ClientReview(models.Model):
    """A member's review of a sponsored client for a year (Detailed Rules II § 1e(4))."""

    client = models.ForeignKey(Client, models.PROTECT, related_name="reviews")
    year = models.PositiveSmallIntegerField()
    case = models.OneToOneField(Case, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-year"]
        constraints = [models.UniqueConstraint(fields=["client", "year"], name="one_review_a_year")]

    def __str__(self) -> str:
        return f"{self.client} in {self.year}"


class Algorithm(models.Model):
    """As last notified (Detailed Rules Annex 6c)."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="algorithms")
    code = models.BigIntegerField(_("short code"))
    identifier = models.CharField(_("long code"), max_length=50)
    case = models.ForeignKey(Case, models.PROTECT, related_name="+")
    notified_on = models.DateField()
    ended_on = models.DateField(null=True)

    class Meta:
        ordering = ["participant", "code"]
        constraints = [
            models.UniqueConstraint(fields=["participant", "code"], name="one_algorithm_a_code")
        ]

    def __str__(self) -> str:
        return self.identifier


class RegulationSRight(models.Model):
    """A member's right to trade Regulation S shares (Detailed Rules II § 1b1)."""

    participant = models.OneToOneField(Participant, models.PROTECT, related_name="regulation_s")
    case = models.ForeignKey(Case, models.PROTECT, related_name="+")
    first_day = models.DateField(help_text="A suspension by the Board moves it.")
    restricted_by = models.ForeignKey(Case, models.PROTECT, null=True, related_name="+")
    ended_on = models.DateField(null=True)

    class Meta:
        ordering = ["participant"]

    def __str__(self) -> str:
        return f"Regulation S for {self.participant}"

    @property
    def is_in_force(self) -> bool:
        return self.ended_on is None and self.first_day <= clock.today()


class LegalText(AppendOnly):
    """A text that the operator supplies. The latest of each kind is the one in force."""

    class Kind(models.TextChoices):
        RESTRICTIONS = "restrictions", _("Restrictions on the shares (Annex 14)")
        DECLARATION = "declaration", _("The member's declaration (Annex 15)")

    kind = models.CharField(max_length=20, choices=Kind)
    content = models.BinaryField()
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=clock.now)

    def __str__(self) -> str:
        return self.get_kind_display()
