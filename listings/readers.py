"""Who reads the records of listing: staff read every issuer's, and an issuer its own."""

from typing import Final, TypeVar

from django.db.models import Model, QuerySet

from exchange.accounts.models import User
from exchange.accounts.roles import ISSUER_ROLES, Role

_Record = TypeVar("_Record", bound=Model)

STAFF: Final = (Role.LISTING_OFFICER, Role.BOARD_MEMBER)
READERS: Final = (*STAFF, *ISSUER_ROLES)


def readable(records: QuerySet[_Record], user: User, owner: str = "issuer") -> QuerySet[_Record]:
    return records if user.has_role(*STAFF) else records.filter(**{owner: user.organisation_id})
