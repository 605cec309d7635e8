from exchange.posttrade.cancellation import routes as cancellation
from exchange.posttrade.fees import routes as fees
from exchange.posttrade.notes import routes as notes
from exchange.posttrade.special import routes as special
from exchange.posttrade.surveillance import routes as surveillance

urlpatterns = [
    *special.ENDPOINTS,
    *notes.ENDPOINTS,
    *cancellation.ENDPOINTS,
    *fees.ENDPOINTS,
    *surveillance.ENDPOINTS,
]
