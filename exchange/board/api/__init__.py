"""Cases, the agenda, the register and notices in the REST API."""

from exchange.board.api.cases import CaseViewSet

__all__ = ["CaseViewSet"]
