"""The typed answers that a procedure reads."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from datetime import date
from typing import TYPE_CHECKING, Any

from exchange.board.freezing import thaw

if TYPE_CHECKING:
    from exchange.accounts.models import Organisation


class Answers(Mapping[str, Any]):
    """Answers by key. One that is blank, invalid or was not asked for reads as None.

    A fact has its field's type, a declaration is True, and an attachment is a `Document`.
    """

    def __init__(
        self,
        organisation: Organisation | None,
        frozen: Mapping[str, Any] = {},
        filed_on: date | None = None,
    ) -> None:
        self.organisation = organisation
        self.filed_on = filed_on
        """The day on which the case was first submitted, if it has been."""
        self.invalid: set[str] = set()
        """The keys that read as None because the answer is wrong, rather than blank."""
        self._frozen = dict(frozen)
        self._values: dict[str, Any] = {}

    def __getitem__(self, key: str) -> Any:
        if key not in self._values and key in self._frozen:
            self._values[key] = thaw(self._frozen[key])
        return self._values.get(key)

    def get(self, key: str, default: Any = None) -> Any:
        value = self[key]
        return default if value is None else value

    def __contains__(self, key: object) -> bool:
        return isinstance(key, str) and self[key] is not None

    def __iter__(self) -> Iterator[str]:
        return iter(self._frozen | self._values)

    def __len__(self) -> int:
        return len(self._frozen | self._values)

    def record(self, key: str, value: object) -> None:
        self._values[key] = value
