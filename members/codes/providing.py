"""A member provides long codes, by file or one by one. A bad row means that none is kept."""

from collections.abc import Iterable
from typing import Final, NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.models import User
from exchange.refusal import Refusal
from exchange.tables import Column, Hints, Row, fold, read_records
from exchange.trading import participants
from exchange.trading.models import Participant
from members.codes import mappings
from members.codes.mappings import RULE, Mapping
from members.codes.sealing import Vault
from members.models import CodeGap, CodeType, LongCode

COLUMNS: Final = (
    Column("short_code", ("Short code", "Kod skrócony", "Short"), "whole"),
    Column("type", ("Type", "Typ", "Rodzaj", "Kind")),
    Column("long_code", ("Long code", "Kod pełny", "Long")),
)
_TYPE_NAMES: Final = {
    CodeType.ENTITY: ("entity", "legal entity", "LEI", "firm", "osoba prawna", "podmiot", "firma"),
    CodeType.PERSON: ("person", "natural person", "national ID", "osoba fizyczna", "osoba"),
    CodeType.ALGORITHM: ("algorithm", "algo", "algorytm"),
}
_TYPES: Final = {fold(name): kind for kind, names in _TYPE_NAMES.items() for name in names}
_CHUNK: Final = 500


class Tally(NamedTuple):
    added: int
    corrected: int
    unchanged: int

    def __str__(self) -> str:
        text = _("%(added)d added, %(corrected)d corrected and %(unchanged)d unchanged.")
        return text % self._asdict()


class Delivery:
    """Checks mappings as they come, against each other and against what the exchange holds."""

    def __init__(self, member: Participant, *, correct: bool = False) -> None:
        self._member, self._correct, self._vault = member, correct, Vault()
        self._held = {row.short_code: row for row in member.long_codes.filter(corrected_at=None)}
        self._clients = dict(member.clients.values_list("code", "lei"))
        self._algorithms = set(member.algorithms.values_list("code", flat=True))
        self._given: dict[int, Mapping] = {}
        self._new: list[Mapping] = []

    def add(self, mapping: Mapping) -> None:
        code = mapping.short_code
        if code in self._given:
            if self._given[code] != mapping:
                raise _conflict(_("This short code comes twice, with different long codes."))
            return
        if self._clients.get(code, mapping.long_code) != mapping.long_code:
            raise _conflict(_("This short code belongs to a client with electronic access."))
        if code in self._algorithms and mapping.type != CodeType.ALGORITHM:
            raise _conflict(_("This short code belongs to a notified algorithm."))
        held = self._held.get(code)
        if held is None or (held.type, self._vault.open(held)) != mapping[1:]:
            if held and not self._correct:
                message = _(
                    "This short code already has another long code. Use a new short code or, if "
                    "the earlier one was a mistake, send this as a correction."
                )
                raise _conflict(message)
            self._new.append(mapping)
        self._given[code] = mapping

    def keep(self, by: User | None) -> Tally:
        now, member = clock.now(), self._member
        rows = [
            LongCode(
                participant=member, short_code=code, type=kind, provided_by=by, provided_at=now
            )
            for code, kind, _long_code in self._new
        ]
        for row, mapping in zip(rows, self._new, strict=True):
            self._vault.seal(row, mapping.long_code)
        replaced = [self._held[row.short_code].pk for row in rows if row.short_code in self._held]
        tally = Tally(len(rows) - len(replaced), len(replaced), len(self._given) - len(rows))
        with transaction.atomic():
            Participant.objects.select_for_update(no_key=True).get(pk=member.pk)
            current = LongCode.objects.filter(participant=member, corrected_at=None)
            if set(current.values_list("pk", flat=True)) != {row.pk for row in self._held.values()}:
                message = _("Somebody else has just sent codes for your firm. Send yours again.")
                raise Refusal("overtaken", message, status=409)
            for start in range(0, len(replaced), _CHUNK):
                current.filter(pk__in=replaced[start : start + _CHUNK]).update(corrected_at=now)
            LongCode.objects.bulk_create(rows, _CHUNK)
            gaps = CodeGap.objects.filter(participant=member, closed_at=None)
            gaps.filter(short_code__in=current.values("short_code")).update(closed_at=now)
            summary = _("Provided long codes: %s") % str(tally)
            firm = member.organisation
            audit.record(by, "long_codes.provided", summary, subject=member, organisation=firm)
        return tally


def require_free_for_client(member: Participant, code: int, lei: str) -> None:
    """Refuse a client's short code if it already stands for somebody or something else."""
    held = member.long_codes.filter(short_code=code, corrected_at=None).first()
    if (held and Vault().open(held) != lei) or member.algorithms.filter(code=code).exists():
        message = _("The short code %(code)s already has another long code.") % {"code": code}
        raise Refusal("code_taken", message, RULE, field="code")


def provide(by: User, given: Iterable[Mapping], *, correct: bool = False) -> Tally:
    delivery = Delivery(participants.supervised_by(by), correct=correct)
    for mapping in given:
        delivery.add(mapping)
    return delivery.keep(by)


def upload(
    by: User, content: bytes, *, correct: bool = False, hints: Hints | None = None
) -> tuple[Tally, list[str]]:
    """Also returns what the reader passed over. Raises TableError with each bad row."""
    delivery = Delivery(participants.supervised_by(by), correct=correct)

    def take(row: Row) -> None:
        kind = _TYPES.get(fold(row.text("type")))
        if kind is None:
            raise row.error("type", _("Write “entity”, “person” or “algorithm”."))
        try:
            code = int(row.number("short_code"))
            delivery.add(mappings.checked(code, kind, row.text("long_code")))
        except Refusal as refusal:
            if refusal.field is None:
                raise
            raise row.error(refusal.field, str(refusal)) from None

    table = read_records(content, COLUMNS, take, hints=hints)
    return delivery.keep(by), [str(notice) for notice in table.notices]


def _conflict(message: str) -> Refusal:
    return Refusal("conflict", message, RULE, field="short_code")
