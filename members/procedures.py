from exchange.board.procedure import Procedure
from members.access import procedures as access

PROCEDURES: list[Procedure] = [*access.PROCEDURES]
