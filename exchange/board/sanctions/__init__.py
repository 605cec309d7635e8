"""Warnings and fines: the motion, the stay, and payment to a public-benefit organisation."""
