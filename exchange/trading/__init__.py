"""Instruments, participants, order entry, the matching worker and the chair's desk."""
