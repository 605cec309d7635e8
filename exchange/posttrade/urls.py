from exchange.posttrade.cancellation import routes as cancellation
from exchange.posttrade.notes import routes as notes

app_name = "posttrade"
urlpatterns = [
    *notes.PAGES,
    *cancellation.PAGES,
]
