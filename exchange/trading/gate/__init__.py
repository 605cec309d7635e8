"""The gate before the engine: who may send which order, and how much. No Django, no I/O.

It runs in the matching worker and changes only by journalled commands, so every way in meets the
same permissions and the same running totals.
"""
