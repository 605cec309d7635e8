from exchange.posttrade.cancellation import routes as cancellation
from exchange.posttrade.fees import routes as fees
from exchange.posttrade.notes import routes as notes
from exchange.posttrade.special import routes as special
from exchange.posttrade.surveillance import routes as surveillance

app_name = "posttrade"
urlpatterns = [
    *special.PAGES,
    *notes.PAGES,
    *cancellation.PAGES,
    *fees.PAGES,
    *surveillance.PAGES,
]
