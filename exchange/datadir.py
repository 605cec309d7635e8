"""The directory that holds everything one exchange keeps on this machine."""

import hashlib
import os
import secrets
import tempfile
from dataclasses import dataclass
from pathlib import Path

# Unix socket paths end at 104 bytes on macOS and 108 on Linux.
MAX_SOCKET_PATH_BYTES = 100


@dataclass(frozen=True)
class DataDir:
    root: Path

    @classmethod
    def from_environment(cls) -> "DataDir":
        return cls(Path(os.environ.get("RYNEK_DATA_DIR") or "var").expanduser().resolve())

    def __truediv__(self, name: str) -> Path:
        return self.root / name

    @property
    def mode(self) -> str | None:
        """`demo` or `serve`, whichever first ran here."""
        return self.read("mode")

    @property
    def secret_key(self) -> str | None:
        return self.read("secret-key")

    @property
    def redis_socket(self) -> Path:
        socket = self / "run" / "redis.sock"
        if len(bytes(socket)) <= MAX_SOCKET_PATH_BYTES:
            return socket
        digest = hashlib.sha256(bytes(self.root)).hexdigest()[:16]
        return Path(tempfile.gettempdir()) / f"rynek-{digest}" / "redis.sock"

    def create(self) -> None:
        """Make the directory and its secret, unless they exist."""
        self.root.mkdir(mode=0o700, parents=True, exist_ok=True)
        (self / "run").mkdir(mode=0o700, exist_ok=True)
        if self.secret_key is None:
            self.write("secret-key", secrets.token_urlsafe(48))

    def read(self, name: str) -> str | None:
        try:
            return (self / name).read_text().strip()
        except FileNotFoundError:
            return None

    def write(self, name: str, text: str) -> None:
        """Replace a file that only its owner may read. Readers never see half of it."""
        with tempfile.NamedTemporaryFile("w", dir=self.root, prefix=".", delete=False) as draft:
            draft.write(text + "\n")
            draft.flush()
            os.fsync(draft.fileno())
        Path(draft.name).replace(self / name)
