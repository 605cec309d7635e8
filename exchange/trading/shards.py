"""A shard is a set of instruments with its own worker, stream, outbox and journal."""

from typing import Final

SHARD: Final = 0
"""The shard that holds every instrument. Stored rows name it, so that others can be added."""
