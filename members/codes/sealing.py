"""Long codes at rest: AES-256-GCM, under a key that is in the data directory and nowhere else."""

import os
import tempfile
from contextlib import suppress
from http import HTTPStatus
from typing import Final

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from django.conf import settings
from django.utils.translation import gettext as _

from exchange.refusal import Refusal
from members.models import LongCode

KEY_FILE: Final = "long-code-key"
_FORMAT: Final = b"\x01"
_NONCE_BYTES: Final = 12
_PADDED_BYTES: Final = 64
"""Every long code takes this much, so that its length tells nothing."""


class Vault:
    """A sealed code opens only on the row that it was sealed for."""

    def __init__(self) -> None:
        try:
            self._cipher = AESGCM(bytes.fromhex(_key()))
        except ValueError:
            raise _unreadable() from None

    def seal(self, row: LongCode, long_code: str) -> None:
        nonce, plain = os.urandom(_NONCE_BYTES), long_code.encode().ljust(_PADDED_BYTES)
        row.sealed = _FORMAT + nonce + self._cipher.encrypt(nonce, plain, _place(row))

    def open(self, row: LongCode) -> str:
        sealed = bytes(row.sealed).removeprefix(_FORMAT)
        try:
            plain = self._cipher.decrypt(sealed[:_NONCE_BYTES], sealed[_NONCE_BYTES:], _place(row))
        except (InvalidTag, ValueError):
            raise _unreadable() from None
        return plain.decode().rstrip()


def _place(row: LongCode) -> bytes:
    return f"{row.participant_id}:{row.short_code}".encode()


def _key() -> str:
    """Made on first use. A lost key is never replaced, so that restoring it mends everything."""
    data_dir = settings.DATA_DIR
    if data_dir.read(KEY_FILE) is None and not LongCode.objects.exists():
        with tempfile.NamedTemporaryFile("w", dir=data_dir.root, prefix=".") as draft:
            draft.write(AESGCM.generate_key(256).hex() + "\n")
            draft.flush()
            os.fsync(draft.fileno())
            with suppress(FileExistsError):  # Of two processes, the first one wins.
                os.link(draft.name, data_dir / KEY_FILE)
    return data_dir.read(KEY_FILE) or ""


def _unreadable() -> Refusal:
    message = _(
        "Long codes cannot be read: the file “%s” in the data directory is missing or is another "
        "exchange's. Tell the administrator."
    )
    return Refusal("key_unusable", message % KEY_FILE, status=HTTPStatus.SERVICE_UNAVAILABLE)
