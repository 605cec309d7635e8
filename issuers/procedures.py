from django.utils.translation import gettext_lazy as _

from exchange.board.procedure import Procedure
from issuers.actions.procedure import CorporateActionNotice
from issuers.debt.redemption import Redemption
from issuers.supervision.measures import MEASURES

PROCEDURES: list[Procedure] = [CorporateActionNotice(), Redemption(), *MEASURES]
TOPICS = {
    "issuers.supervision": _("Supervision of issuers"),
    "issuers": _("Corporate actions and debt"),
}
