from django.db import models


class Progress(models.Model):
    """How far a background reader has come, and what it has to remember."""

    reader = models.CharField(max_length=40, primary_key=True)
    position = models.BigIntegerField(default=0)
    state = models.BinaryField(default=b"")

    def __str__(self) -> str:
        return f"{self.reader} at {self.position}"
