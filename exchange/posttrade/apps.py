from django.apps import AppConfig


class PostTradeConfig(AppConfig):
    name = "exchange.posttrade"

    def ready(self) -> None:
        from exchange.posttrade.notes import issuing
        from exchange.trading.projector.tables import trades_projected

        trades_projected.connect(issuing.follow_trades)
