"""An uploaded file, kept between its preview and its confirmation. Pages and the API share this."""

from http import HTTPStatus
from typing import Final
from uuid import UUID, uuid4

from django.core.cache import cache
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _

from exchange.accounts import access
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.refusal import Refusal
from exchange.tables import Hints
from exchange.tables.columns import DateOrder, DecimalMark
from exchange.tables.limits import MAX_BYTES
from exchange.trading.importing.loading import load
from exchange.trading.importing.planning import Plan, Source, make_plan

ROLES: Final = (Role.LISTING_OFFICER, Role.ADMINISTRATOR)
KEPT_SECONDS: Final = 3600


def receive(
    user: User,
    file: "UploadedFile[bytes]",
    *,
    default_class: str = "",
    decimal: DecimalMark | None = None,
    dates: DateOrder | None = None,
    encoding: str | None = None,
) -> tuple[UUID, Plan]:
    """Check a file and keep it, in place of this person's last one. Raises TableError."""
    access.require_role(user, *ROLES)
    hints = Hints(decimal, dates, encoding)
    source = Source(file.name or "", file.read(MAX_BYTES + 1), hints, default_class)
    plan = make_plan(source)
    upload_id = uuid4()
    cache.set(_key(user), (upload_id, source), KEPT_SECONDS)
    return upload_id, plan


def kept(user: User, upload_id: UUID) -> Source:
    access.require_role(user, *ROLES)
    latest: tuple[UUID, Source] | None = cache.get(_key(user))
    if latest is None or latest[0] != upload_id:
        message = _("This preview has expired, or a newer one replaced it. Upload the file again.")
        raise Refusal("not_found", message, status=HTTPStatus.NOT_FOUND)
    return latest[1]


def confirm(user: User, upload_id: UUID) -> Plan:
    """Import a previewed file. It is kept, so a repeated request finds nothing left to do."""
    return load(kept(user, upload_id), user)


def _key(user: User) -> str:
    return f"instrument-import:{user.pk}"
