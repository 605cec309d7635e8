"""Paragraphs and what they ask for, merged so that a form asks each thing once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from exchange.board.questions import Question

Asked = Iterator[tuple[str, Sequence[Question]]]
"""Paragraphs, each with what it asks for."""


@dataclass
class Requirement:
    question: Question
    paragraphs: dict[str, list[str]] = field(default_factory=dict)
    """Those that ask for it, by rulebook or division."""

    @property
    def source(self) -> str:
        return "; ".join(
            f"{book} {', '.join(cited)}".strip() for book, cited in self.paragraphs.items()
        )


def merge(*parts: tuple[str, Asked]) -> dict[str, Requirement]:
    """Requirements by key. A part's book names the paragraphs that begin with a bare §."""
    merged: dict[str, Requirement] = {}
    for book, asked in parts:
        for paragraph, questions in asked:
            cited_book = book if paragraph.startswith("§") else ""
            for question in questions:
                if question.key not in merged:
                    merged[question.key] = Requirement(question)
                merged[question.key].paragraphs.setdefault(cited_book, []).append(paragraph)
    return merged
