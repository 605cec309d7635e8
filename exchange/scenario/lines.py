"""Reading a scenario line by line. A line that cannot be read is refused, and the run goes on."""

import codecs
import json
from collections.abc import Iterable, Iterator
from typing import IO, Any, Final

from exchange.engine import wire
from exchange.engine.messages import RefusalError, invalid
from exchange.scenario.runner import Runner

MAX_LINE_BYTES: Final = 65_536
_UTF_16_MARKS: Final = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def run(lines: Iterable[bytes]) -> Iterator[dict[str, Any]]:
    """The events of a scenario, each with the number of the line that caused it."""
    runner = Runner()
    for number, line in enumerate(lines, start=1):
        content = line.removeprefix(codecs.BOM_UTF8).strip()
        if not content and len(line) <= MAX_LINE_BYTES:
            continue
        try:
            events = runner.perform(_parse(content, len(line)))
        except RefusalError as error:
            events = [wire.event_to_json(error.rejected)]
        for event in events:
            yield {"event": event["event"], "line": number, **event}


def read_lines(file: IO[bytes]) -> Iterator[bytes]:
    """A file's lines for `run`, in bounded memory: an over-long line is cut past the limit.

    A file in UTF-16, as Windows PowerShell writes it, is read like one in UTF-8.
    """
    start = file.read(2)
    is_utf_16 = start in _UTF_16_MARKS
    decoder = codecs.getincrementaldecoder("utf-16")(errors="replace")
    chunk, pending = start, b""
    while chunk:
        *lines, pending = (
            pending + (decoder.decode(chunk).encode() if is_utf_16 else chunk)
        ).split(b"\n")
        yield from lines
        pending = pending[: MAX_LINE_BYTES + 1]
        chunk = file.readline(MAX_LINE_BYTES)
    if pending:
        yield pending


def _parse(content: bytes, length: int) -> object:
    if length > MAX_LINE_BYTES:
        raise invalid("too_long", most=MAX_LINE_BYTES)
    try:
        return json.loads(content.decode())
    except UnicodeDecodeError:
        raise invalid("not_json", detail="the text is not UTF-8") from None
    except RecursionError:
        raise invalid("not_json", detail="it is nested too deeply") from None
    except json.JSONDecodeError as error:
        raise invalid("not_json", detail=f"{error.msg} (column {error.colno})") from None
    except ValueError:
        raise invalid("not_json", detail="a number has too many digits") from None
