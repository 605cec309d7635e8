"""What a form is made of. A procedure yields these, and may look at earlier answers in between."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from django import forms
from django_stubs_ext import StrOrPromise

from exchange.board.formats import PDF, Format


@dataclass(frozen=True)
class Heading:
    title: StrOrPromise
    help: StrOrPromise = ""


@dataclass(frozen=True)
class Fact:
    """A typed answer. The field says whether it is required, and its `initial` prefills it."""

    key: str
    title: StrOrPromise
    field: forms.Field
    source: str = ""
    _: KW_ONLY
    help: StrOrPromise = ""
    fixed: bool = False
    """Whether the answer given when the case was opened can no longer be changed."""

    @property
    def required(self) -> bool:
        return self.field.required


@dataclass(frozen=True)
class Declaration:
    """A statement that the filer makes by ticking it."""

    key: str
    title: StrOrPromise
    source: str = ""
    _: KW_ONLY
    help: StrOrPromise = ""
    required: bool = True


@dataclass(frozen=True)
class Attachment:
    """A document, uploaded or referred to if it was filed before (Detailed Rules I § 9)."""

    key: str
    title: StrOrPromise
    source: str = ""
    _: KW_ONLY
    help: StrOrPromise = ""
    required: bool = True
    formats: tuple[Format, ...] = (PDF,)


@dataclass(frozen=True)
class Computed:
    """A value worked out from the answers, such as a rate. It is frozen along with them."""

    key: str
    title: StrOrPromise
    value: Any
    source: str = ""
    _: KW_ONLY
    columns: Sequence[StrOrPromise] = ()
    """With these headings, the value is a table: a list of rows of text."""


@dataclass(frozen=True)
class Finding:
    """How a filing stands against one requirement.

    One that is not met stops the submission, unless it is `waivable`: then the Board can grant
    the application only by waiving it with reasons. `met` is None while answers are missing.
    """

    key: str
    title: StrOrPromise
    met: bool | None
    source: str = ""
    _: KW_ONLY
    figure: StrOrPromise = ""
    required: StrOrPromise = ""
    waivable: bool = False


Question = Fact | Declaration | Attachment
Item = Heading | Question | Computed
