from django.db import models

from exchange import rulebook


class RuleAmendment(models.Model):
    """The Board's value for one parameter of one class, laid over the packaged rulebook."""

    class_key = models.CharField(max_length=64)
    parameter = models.CharField(max_length=64)
    value = models.JSONField()
    effective = models.DateField()
    source = models.CharField(max_length=200)

    class Meta:
        ordering = ["effective", "id"]

    def __str__(self) -> str:
        return f"{self.class_key} {self.parameter} from {self.effective}"

    def amendment(self) -> rulebook.Amendment:
        return rulebook.Amendment(
            self.class_key, self.parameter, self.value, self.effective, self.source
        )


class CalendarChange(models.Model):
    """A day that the Board has opened or closed. Of two changes to one day, the later holds."""

    day = models.DateField()
    open = models.BooleanField()
    source = models.CharField(max_length=200)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.day}: {'open' if self.open else 'closed'}"
