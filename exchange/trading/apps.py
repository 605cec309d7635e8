from django.apps import AppConfig


class TradingConfig(AppConfig):
    name = "exchange.trading"

    def ready(self) -> None:
        from exchange.accounts.signals import access_changed
        from exchange.trading.live.feed import announce_access_change

        access_changed.connect(announce_access_change)
