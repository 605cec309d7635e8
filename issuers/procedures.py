from exchange.board.procedure import Procedure
from issuers.actions.procedure import CorporateActionNotice
from issuers.debt.redemption import Redemption
from issuers.supervision.measures import MEASURES

PROCEDURES: list[Procedure] = [CorporateActionNotice(), Redemption(), *MEASURES]
