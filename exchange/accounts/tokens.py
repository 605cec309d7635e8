"""Secrets that are shown once and kept only as digests: API keys and invitation links."""

import hashlib
import secrets


def generate() -> str:
    return secrets.token_urlsafe(32)


def digest(token: str) -> str:
    """A fast hash is enough, because nobody can guess 256 random bits."""
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
