from django.utils.translation import gettext_lazy as _

from listings.applications import Application
from listings.exclusions import ExclusionMotion, ExclusionRequest
from listings.suspensions import Resumption, SuspensionMotion, SuspensionRequest

MEASURES = [
    SuspensionRequest(),
    SuspensionMotion(),
    Resumption(),
    ExclusionRequest(),
    ExclusionMotion(),
]
PROCEDURES = [Application(), *MEASURES]
KEYS = [procedure.key for procedure in PROCEDURES]
TOPICS = {"listings": _("Listing")}
