from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from exchange.accounts.access import role_required, user_of
from exchange.accounts.roles import TRADING_ROLES
from exchange.trading.account_types import ACCOUNTS
from exchange.trading.api.instruments import InstrumentSerializer
from exchange.trading.models import Instrument
from marketdata.terminal import watchlists, wording
from marketdata.terminal.api import RightsSerializer
from marketdata.terminal.rights import rights_of


@role_required(*TRADING_ROLES)
@require_safe
def terminal(request: HttpRequest, symbol: str | None = None) -> HttpResponse:
    """The page holds no prices, so it opens while the matching worker is down, and says so."""
    user = user_of(request)
    watchlist = watchlists.watched(user)
    instrument: Instrument | None
    if symbol:
        instrument = get_object_or_404(Instrument, symbol=symbol.upper())
    else:
        instrument = watchlist[0] if watchlist else Instrument.objects.listed().first()
    if instrument is None:
        return render(request, "marketdata/terminal/nothing_listed.html")
    context = {
        "start": {
            "instrument": InstrumentSerializer(instrument).data,
            "watchlist": InstrumentSerializer(watchlist, many=True).data,
            "rights": RightsSerializer(rights_of(user)).data,
            "urls": {
                "terminal": reverse("terminal"),
                "class": reverse("class-parameters", args=["CLASS"]),
            },
        },
        "labels": wording.labels(),
        "accounts": ACCOUNTS,
        "short_codes": wording.SHORT_CODES,
    }
    return render(request, "marketdata/terminal/page.html", context)
