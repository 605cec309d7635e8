from django.apps import AppConfig


class DeskConfig(AppConfig):
    name = "exchange.trading.desk"

    def ready(self) -> None:
        from exchange.trading.desk.announcements import follow_up
        from exchange.trading.outbox import decision_applied

        decision_applied.connect(follow_up)
