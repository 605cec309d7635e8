from django.apps import AppConfig


class TradingConfig(AppConfig):
    name = "exchange.trading"

    def ready(self) -> None:
        from exchange.accounts.signals import access_changed, organisation_switched
        from exchange.trading.live.feed import announce_access_change
        from exchange.trading.participants import follow_organisation

        access_changed.connect(announce_access_change)
        organisation_switched.connect(follow_organisation)
