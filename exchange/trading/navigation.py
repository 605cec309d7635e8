from exchange.trading.importing import routes as importing

LINKS = [importing.LINK]
