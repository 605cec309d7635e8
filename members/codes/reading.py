"""The only way to a long code in the clear. Each reading goes into the audit trail."""

from collections.abc import Collection
from typing import Final

from django.db.models import QuerySet
from django.http import FileResponse
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.models import AuditEntry, User
from exchange.accounts.roles import Role
from exchange.refusal import Forbidden, Refusal
from exchange.tables import writing
from exchange.trading.models import Participant
from members.codes.mappings import Mapping
from members.codes.sealing import Vault
from members.models import CodeType

ENTITLED_STAFF: Final = (Role.LISTING_OFFICER, Role.CHAIR)
READERS: Final = (*ENTITLED_STAFF, Role.SUPERVISING_BROKER)
_ACTION: Final = "long_codes.read"


def long_codes(
    by: User, member: Participant, short_codes: Collection[int] | None = None, *, purpose: str = ""
) -> dict[int, Mapping]:
    """The mappings of these short codes, or of all. One that has none is left out.

    Staff and the regulator must give a purpose, and the member's supervisors need not.
    """
    own = by.organisation_id == member.organisation_id and by.has_role(Role.SUPERVISING_BROKER)
    if not own and not by.has_role(*ENTITLED_STAFF, Role.REGULATOR):
        raise Forbidden(_("Long codes are for the member, entitled staff and the regulator alone."))
    if not own and not purpose.strip():
        raise Refusal("no_purpose", _("Say why you need to read this."), field="purpose")
    rows, clients = member.long_codes.filter(corrected_at=None), member.clients.order_by("pk")
    if short_codes is not None:
        rows, clients = (
            rows.filter(short_code__in=short_codes),
            clients.filter(code__in=short_codes),
        )
    vault = Vault()
    found = {each.code: Mapping(each.code, CodeType.ENTITY, each.lei) for each in clients}
    found |= {
        row.short_code: Mapping(row.short_code, CodeType(row.type), vault.open(row)) for row in rows
    }
    if found:
        _log(by, member, sorted(found), purpose.strip(), everything=short_codes is None)
    return dict(sorted(found.items()))


def export(by: User, member: Participant, file_type: str, purpose: str = "") -> FileResponse:
    """A file in the form that the upload takes."""
    found = long_codes(by, member, purpose=purpose).values()
    rows = [(each.short_code, each.type.value, each.long_code) for each in found]
    name = f"long-codes-{member.code}-{clock.today()}"
    return writing.download(name, file_type, ("Short code", "Type", "Long code"), rows)


def readings(user: User, member: Participant) -> QuerySet[AuditEntry]:
    """A member does not see the staff's readings, which would disclose an inquiry."""
    entries = audit.history(member).filter(action=_ACTION)
    return (
        entries if user.is_exchange_staff else entries.filter(actor__organisation=user.organisation)
    )


def _log(
    by: User, member: Participant, codes: list[int], purpose: str, *, everything: bool
) -> None:
    about = {"member": member.code, "count": len(codes), "code": codes[0]}
    if len(codes) == 1:
        summary = _("Read the long code of %(code)d at %(member)s.")
    else:
        summary = _("Read %(count)d long codes of %(member)s.")
    audit.record(
        by,
        _ACTION,
        summary % about,
        subject=member,
        short_codes="all" if everything else codes,
        purpose=purpose,
    )
