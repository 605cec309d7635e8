"""Text as people type it, made comparable."""

import re
import unicodedata
from functools import lru_cache

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x9f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_FORCED_TEXT = re.compile(r'="(.*)"|\'([^\']+)')
_WORD = re.compile(r"[^\W_]+")


def clean(text: str) -> str:
    """A cell without invisible characters, odd spaces, or a spreadsheet's marks for "text"."""
    if text.isascii() and text.isalnum():
        return text
    text = " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())
    forced = _FORCED_TEXT.fullmatch(text)
    return (forced[1] or forced[2] or "").strip() if forced else text


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """The words of a text, without case or accents."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
    return tuple(_WORD.findall("".join(c for c in letters if not unicodedata.combining(c))))


def fold(text: str) -> str:
    """A key that ignores case, accents, spacing and punctuation: "Kurs max." is "kursmax"."""
    return "".join(words(text))
