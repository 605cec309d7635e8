"""Scenarios: JSON Lines of commands, run through the engine without a server."""

from exchange.scenario.lines import MAX_LINE_BYTES, read_lines, run

__all__ = ["MAX_LINE_BYTES", "read_lines", "run"]
