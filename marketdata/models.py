from django.conf import settings
from django.db import models


class Watchlist(models.Model):
    """The instruments that a person follows in the terminal, once they have changed the default."""

    user = models.OneToOneField(
        settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="+"
    )
    symbols = models.JSONField(default=list)

    def __str__(self) -> str:
        return f"Watchlist of {self.user}"
