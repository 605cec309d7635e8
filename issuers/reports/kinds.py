"""What a kind of report is, and the short ways to list its parts."""

from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto

from django import forms
from django_stubs_ext import StrOrPromise

from exchange.board.formats import EXCEL, PDF
from exchange.board.questions import Attachment, Fact, Item
from exchange.board.time_limits import TimeLimit
from exchange.web.forms import DateField


class Family(Enum):
    CURRENT = auto()
    TIMETABLE = auto()
    """A current report that fixes the days of the periodic ones."""
    ORDERED = auto()
    """A current report that answers an order of the exchange."""
    PERIODIC = auto()


@dataclass(frozen=True)
class Kind:
    key: str
    title: StrOrPromise
    source: str
    parts: tuple[Item, ...] = ()
    _: KW_ONLY
    family: Family = Family.CURRENT
    limit: TimeLimit | None = None
    """From the end of the period, or from the part `day`. Without one it is due without delay."""
    covers_months: int = 0
    """How much of the financial year a periodic report covers, from its start."""
    not_after: str = ""
    """The kind of report that this one may not come later than."""

    @property
    def is_periodic(self) -> bool:
        return self.family is Family.PERIODIC


def annex(paragraph: str) -> str:
    return f"BondSpot Rules Annex 3 § {paragraph}"


def text(key: str, title: StrOrPromise, paragraph: str = "", *, required: bool = True) -> Fact:
    field = forms.CharField(widget=forms.Textarea, required=required)
    return Fact(key, title, field, paragraph and annex(paragraph))


def line(key: str, title: StrOrPromise, paragraph: str = "") -> Fact:
    return Fact(key, title, forms.CharField(max_length=200), paragraph and annex(paragraph))


def day(key: str, title: StrOrPromise, paragraph: str = "") -> Fact:
    return Fact(key, title, DateField(), paragraph and annex(paragraph))


def file(
    key: str, title: StrOrPromise, paragraph: str = "", *, required: bool = True
) -> Attachment:
    source = paragraph and annex(paragraph)
    return Attachment(key, title, source, required=required, formats=(PDF, EXCEL))
