from exchange.board.procedure import Procedure

PROCEDURES: list[Procedure] = []
