from django.utils.translation import gettext_lazy as _

from exchange.trading.motions.amendments import RuleMotion
from exchange.trading.motions.calendar import CalendarMotion
from exchange.trading.motions.classes import ClassMotion

PROCEDURES = [RuleMotion(), CalendarMotion(), ClassMotion()]
TOPICS = {"exchange.trading": _("Trading rules")}
