from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_out
from django.db.models.signals import post_migrate

from exchange.accounts import signals


class AccountsConfig(AppConfig):
    name = "exchange.accounts"

    def ready(self) -> None:
        from exchange.append_only import install_triggers

        post_migrate.connect(install_triggers, sender=self)
        user_logged_out.connect(signals.on_sign_out)
