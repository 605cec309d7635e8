from exchange.board.procedure import Procedure
from exchange.posttrade.cancellation import by_the_board, disputes

PROCEDURES: list[Procedure] = [
    by_the_board.CancellationWithoutConsent(),
    by_the_board.Invalidation(),
    disputes.DisputeCase(),
]
