"""Who is behind a socket: the owner of its API key, or of its session."""

from importlib import import_module

from channels.db import database_sync_to_async
from django.conf import settings
from django.contrib import auth
from django.http import HttpRequest, parse_cookie

from exchange.accounts import keys
from exchange.accounts.models import User
from exchange.refusal import Forbidden
from exchange.trading import participants
from exchange.web.guards import Scope, header


async def standing_of(scope: Scope) -> participants.Standing | None:
    """Read afresh from the database, so that it can be asked again while the socket is open."""
    found: participants.Standing | None = await database_sync_to_async(_standing)(scope)
    return found


def _standing(scope: Scope) -> participants.Standing | None:
    user = _user(scope)
    try:
        return participants.standing(user) if user else None
    except Forbidden:
        return None


def _user(scope: Scope) -> User | None:
    if authorization := header(scope, b"authorization"):
        scheme, _, secret = authorization.partition(" ")
        key = keys.authenticate(secret.strip()) if scheme.lower() == "bearer" else None
        return key.user if key else None
    request = HttpRequest()
    session_key = parse_cookie(header(scope, b"cookie")).get(settings.SESSION_COOKIE_NAME)
    request.session = import_module(settings.SESSION_ENGINE).SessionStore(session_key)
    user = auth.get_user(request)
    return user if isinstance(user, User) else None
