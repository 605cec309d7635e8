"""API keys. A key carries whatever roles its owner holds at the time of each request."""

from datetime import timedelta

from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit, tokens
from exchange.accounts.models import ApiKey, User
from exchange.accounts.signals import announce_access_change
from exchange.refusal import Refusal

MAX_KEYS_PER_USER = 20
_MARK = "rynek_"
_SHOWN_CHARACTERS = len(_MARK) + 6
# Noting every use would cost every request a write.
_USE_PRECISION = timedelta(minutes=5)


@transaction.atomic
def issue(user: User, name: str, *, by: User | None = None) -> tuple[ApiKey, str]:
    """A new key and its secret, which cannot be read again."""
    User.objects.select_for_update().get(pk=user.pk)
    if user.api_keys.filter(revoked_at=None).count() >= MAX_KEYS_PER_USER:
        message = _("You already have %(limit)d keys, which is the limit. Revoke one first.")
        raise Refusal("too_many_keys", message % {"limit": MAX_KEYS_PER_USER})
    secret = _MARK + tokens.generate()
    key = ApiKey.objects.create(
        user=user, name=name, prefix=secret[:_SHOWN_CHARACTERS], digest=tokens.digest(secret)
    )
    summary = _("Created the API key “%(name)s”.") % {"name": name}
    audit.record(by or user, "key.issued", summary, subject=key)
    return key, secret


def authenticate(secret: str) -> ApiKey | None:
    """The key with this secret, unless it is revoked or its owner has lost access."""
    key = (
        ApiKey.objects.select_related("user__organisation")
        .filter(digest=tokens.digest(secret), revoked_at=None)
        .first()
    )
    if key is None or not key.user.has_access:
        return None
    now = clock.now()
    if key.last_used_at is None or now - key.last_used_at > _USE_PRECISION:
        ApiKey.objects.filter(pk=key.pk).update(last_used_at=now)
    return key


@transaction.atomic
def revoke(key: ApiKey, *, by: User | None) -> None:
    """End a key for good. Revoking it again changes nothing."""
    if ApiKey.objects.filter(pk=key.pk, revoked_at=None).update(revoked_at=clock.now()):
        summary = _("Revoked the API key “%(name)s” of %(person)s.")
        audit.record(
            by,
            "key.revoked",
            summary % {"name": key.name, "person": key.user},
            subject=key,
            organisation=key.user.organisation,
        )
        announce_access_change([key.user_id])
    key.refresh_from_db(fields=["revoked_at"])
