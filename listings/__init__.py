"""Admission and introduction of instruments, and their suspension and exclusion."""
