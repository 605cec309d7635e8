from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _


class Participant(models.Model):
    """A member's right to trade. Its code names it in the journal, and so never changes."""

    organisation = models.OneToOneField(
        "accounts.Organisation", models.PROTECT, related_name="participant"
    )
    code = models.CharField(
        _("member code"),
        max_length=12,
        unique=True,
        validators=[RegexValidator(r"\A[A-Z0-9]{2,12}\Z", _("Use 2 to 12 letters and digits."))],
    )
    active = models.BooleanField(default=True)

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code
