from django.db import models

from exchange.trading.models import Instrument


class TableDuty(models.Model):
    """Where a listed bond stands with its interest tables. `debt.deadlines` keeps it."""

    instrument = models.OneToOneField(Instrument, models.CASCADE, related_name="table_duty")
    due_at = models.DateTimeField(null=True, help_text="Null if no more tables are owed.")
    resumes_at = models.DateTimeField(null=True, help_text="After the last late table.")
    reminded = models.BooleanField(default=False)
    announced = models.BooleanField(default=False, help_text="That this deadline was missed.")
    reviewed_on = models.DateField(null=True)

    def __str__(self) -> str:
        return f"Interest tables of {self.instrument}"


class DraftingTerms(models.Model):
    """A bond's lasting terms as they were last typed, to fill in the form for its next table."""

    isin = models.CharField(max_length=12, primary_key=True)
    typed = models.JSONField()

    def __str__(self) -> str:
        return f"Terms of {self.isin}"
