"""What the order records ask of this app: who is behind a member's short codes."""

from collections.abc import Sequence
from typing import Final

from exchange.accounts.models import User
from exchange.trading.models import Participant
from members.codes import reading
from members.codes.mappings import Mapping

_CODES_A_QUERY: Final = 5_000


def resolve(by: User, member: Participant, codes: Sequence[int], purpose: str) -> dict[int, str]:
    found: dict[int, Mapping] = {}
    for start in range(0, len(codes), _CODES_A_QUERY):
        part = codes[start : start + _CODES_A_QUERY]
        found |= reading.long_codes(by, member, part, purpose=purpose)
    return {code: mapping.long_code for code, mapping in found.items()}
