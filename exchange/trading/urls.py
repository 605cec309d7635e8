from exchange.trading.importing import routes as importing

urlpatterns = [*importing.PAGES]
