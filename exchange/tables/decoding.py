"""From bytes to text."""

import codecs
import re
from contextlib import suppress

from django.utils.translation import gettext as _

from exchange.tables.problems import quote, refusal

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = ("cp1250", "iso8859-2", "cp852")
_POLISH = "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ"
_POLISH_IN_UTF8 = re.compile(b"|".join(letter.encode() for letter in _POLISH))
_DECLARED = re.compile(
    rb"<(?:meta|\?xml)[^<>]{0,200}(?:charset|encoding)=[\"']?([\w-]{1,30})", re.I
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\ud800-\udfff]")
_SAMPLE_BYTES = 4096


def decode(data: bytes, encoding: str | None = None) -> str:
    """Trust a byte-order mark, then the encoding given, then what the bytes themselves show."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _unmarked_utf16(data) or _single_byte_or_utf8(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        raise refusal(
            _("This is not %(encoding)s text like the rest. Save the whole file as UTF-8.")
            % {"encoding": encoding.upper()},
            row=data.count(b"\n", 0, error.start) + 1,
        ) from None
    except (LookupError, ValueError):
        raise refusal(_("%(name)s is not a known encoding.") % {"name": quote(encoding)}) from None
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if control := _CONTROL.search(text):
        raise refusal(
            _("The file is damaged, or is not a table. Use .xlsx, .xls, .ods or CSV."),
            row=text.count("\n", 0, control.start()) + 1,
        )
    return text


def _unmarked_utf16(data: bytes) -> str | None:
    sample = data[:_SAMPLE_BYTES]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) <= len(sample) // 4:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _single_byte_or_utf8(data: bytes) -> str:
    with suppress(UnicodeDecodeError):
        data.decode("utf-8")
        # Some pairs of Polish letters in cp1250, as in "SPÓŁKA", happen to be valid UTF-8 too.
        only_polish = data.translate(None, _POLISH.encode("cp1250")).isascii()
        return "cp1250" if only_polish else "utf-8"
    if declared := _DECLARED.search(data[:_SAMPLE_BYTES]):
        with suppress(LookupError, ValueError):
            data.decode(name := declared[1].decode())
            return name
    if _POLISH_IN_UTF8.search(data):
        return "utf-8"
    # General charset detection misreads short Polish files; counting Polish letters does not.
    return max(_CODE_PAGES, key=lambda page: _polish_letters(data, page))


def _polish_letters(data: bytes, code_page: str) -> int:
    try:
        text = data.decode(code_page)
    except UnicodeDecodeError:
        return -1
    # A few accented letters from another language also look Polish in the DOS code page.
    if code_page == "cp852" and re.search("[\u2500-\u259f]", text):
        return -1
    return sum(map(text.count, _POLISH))
