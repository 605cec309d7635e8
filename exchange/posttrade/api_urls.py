from exchange.posttrade.cancellation import routes as cancellation
from exchange.posttrade.notes import routes as notes

urlpatterns = [
    *notes.ENDPOINTS,
    *cancellation.ENDPOINTS,
]
