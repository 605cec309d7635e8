from http import HTTPStatus

from django.db import DatabaseError, connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from exchange.accounts import access
from exchange.trading import market_state


@access.public
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """200 once orders can be taken."""
    parts = {"database": _database_is_up(), "worker": market_state.worker_is_up()}
    status = HTTPStatus.OK if all(parts.values()) else HTTPStatus.SERVICE_UNAVAILABLE
    return JsonResponse(parts, status=status)


def _database_is_up() -> bool:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return False
    return True
