"""Stopping a long-running process in good order."""

import signal
import threading


def stop_event() -> threading.Event:
    """An event that is set when the process is asked to end."""
    stop = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        # Setting it in the handler could deadlock with a wait that the signal interrupted.
        signal.signal(number, lambda *_: threading.Thread(target=stop.set).start())
    return stop
