from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in, user_logged_out
from django.db.models.signals import post_migrate

from exchange.accounts import signals


class AccountsConfig(AppConfig):
    name = "exchange.accounts"

    def ready(self) -> None:
        from allauth.account.signals import password_changed, password_reset, password_set
        from allauth.mfa.signals import authenticator_added, authenticator_removed

        from exchange.accounts import signing_in
        from exchange.append_only import install_triggers

        post_migrate.connect(install_triggers, sender=self)
        user_logged_out.connect(signals.on_sign_out)
        user_logged_in.connect(signing_in.on_sign_in)
        for new_password in (password_changed, password_reset, password_set):
            new_password.connect(signing_in.on_new_password)
        authenticator_added.connect(signing_in.on_second_factor_added)
        authenticator_removed.connect(signing_in.on_second_factor_removed)
