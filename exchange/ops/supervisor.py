"""Starting processes, restarting those that die, and stopping them in order."""

import ctypes
import logging
import signal
import subprocess
import sys
import time
from dataclasses import dataclass, field
from typing import Final

logger = logging.getLogger(__name__)

EXIT_FATAL: Final = 78
"""With this status a process says that starting it again would not help."""
_STOP_SECONDS: Final = 30
_STEADY_SECONDS: Final = 30
_MAX_PAUSE_SECONDS: Final = 10
_PR_SET_PDEATHSIG: Final = 1


class FatalExitError(Exception):
    pass


@dataclass
class Child:
    name: str
    command: list[str]
    inherits: tuple[int, ...] = ()
    """File descriptors."""
    process: subprocess.Popen[bytes] | None = field(default=None, init=False)
    _started: float = field(default=0, init=False)
    _pause_seconds: float = field(default=0, init=False)
    _restart_at: float = field(default=0, init=False)

    def start(self) -> None:
        # In its own session, a child is out of Ctrl-C's reach and is stopped in its turn.
        self.process = subprocess.Popen(
            self.command,
            stdin=subprocess.DEVNULL,
            pass_fds=self.inherits,
            start_new_session=True,
            preexec_fn=_end_with_parent,
        )
        self._started = time.monotonic()

    def keep_running(self) -> bool:
        """Start it if it is not running, more slowly each time it fails. True if it was started."""
        now = time.monotonic()
        if self.process and (status := self.process.poll()) is not None:
            self.process = None
            if status == EXIT_FATAL:
                raise FatalExitError(self.name)
            steady = now - self._started > _STEADY_SECONDS
            pause = 0 if steady else min(2 * self._pause_seconds + 0.1, _MAX_PAUSE_SECONDS)
            self._pause_seconds, self._restart_at = pause, now + pause
            logger.error("The %s ended with status %s, and will start again.", self.name, status)
        if self.process or now < self._restart_at:
            return False
        self.start()
        return True


def stop(children: list[Child]) -> None:
    """Ask all of them to end, and kill any that takes too long."""
    running = [(child.name, child.process) for child in children if child.process]
    for _, process in running:
        process.terminate()
    deadline = time.monotonic() + _STOP_SECONDS
    for name, process in running:
        try:
            process.wait(max(deadline - time.monotonic(), 0))
        except subprocess.TimeoutExpired:
            logger.error("The %s did not stop in time, and was killed.", name)
            process.kill()
            process.wait()


def _end_with_parent() -> None:
    """On Linux, leave no orphan behind a supervisor that is killed outright."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
