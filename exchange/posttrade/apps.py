from django.apps import AppConfig


class PostTradeConfig(AppConfig):
    name = "exchange.posttrade"

    def ready(self) -> None:
        from exchange.posttrade.notes import issuing
        from exchange.posttrade.special import outcomes
        from exchange.trading.outbox import decision_applied
        from exchange.trading.projector.tables import trades_projected

        decision_applied.connect(outcomes.follow)
        trades_projected.connect(issuing.follow_trades)
