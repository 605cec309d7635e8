import time


def eventually(probe, *, seconds=60, ignoring=()):
    """The first true result of `probe`. The limit only ends a test that would hang."""
    deadline = time.monotonic() + seconds
    while True:
        try:
            if result := probe():
                return result
        except ignoring:
            if time.monotonic() > deadline:
                raise
        assert time.monotonic() < deadline + 1, f"{probe} stayed false for {seconds} s"
        time.sleep(0.02)
