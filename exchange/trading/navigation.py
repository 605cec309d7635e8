from django.utils.translation import gettext_lazy as _

from exchange.trading.importing import routes as importing
from exchange.trading.parameters import routes as parameters
from exchange.web.navigation import Link, Section

LINKS = [
    Link(_("Participants"), "participants", Section.ADMINISTRATION),
    importing.LINK,
    parameters.LINK,
]
