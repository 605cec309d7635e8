from allauth.account import views as password
from allauth.mfa.base import views as second_factor
from allauth.mfa.recovery_codes import views as recovery
from allauth.mfa.totp import views as totp
from django.urls import include, path, re_path

from exchange.accounts.access import public, signed_in
from exchange.accounts.views import account, entrance, home, organisations, people

# Only these of allauth's pages exist: nobody signs up or changes their address through it.
_signing_in = [
    path("login/", public(entrance.SignIn.as_view()), name="account_login"),
    path("logout/", public(password.logout), name="account_logout"),
    path("inactive/", public(password.account_inactive), name="account_inactive"),
    path("reauthenticate/", signed_in(password.reauthenticate), name="account_reauthenticate"),
    path("password/change/", signed_in(password.password_change), name="account_change_password"),
    path("password/set/", signed_in(password.password_set), name="account_set_password"),
    path("password/reset/", public(password.password_reset), name="account_reset_password"),
    path(
        "password/reset/sent/",
        entrance.reset_link_sent,
        name="account_reset_password_done",
    ),
    path(
        "password/reset/done/",
        public(password.password_reset_from_key_done),
        name="account_reset_password_from_key_done",
    ),
    re_path(
        r"^password/reset/(?P<uidb36>[0-9A-Za-z]{1,13})-(?P<key>[^/]+)/$",
        public(password.password_reset_from_key),
        name="account_reset_password_from_key",
    ),
    path("2fa/", signed_in(second_factor.index), name="mfa_index"),
    path("2fa/code/", public(second_factor.authenticate), name="mfa_authenticate"),
    path("2fa/reauthenticate/", signed_in(second_factor.reauthenticate), name="mfa_reauthenticate"),
    path("2fa/on/", signed_in(totp.activate_totp), name="mfa_activate_totp"),
    path("2fa/off/", signed_in(totp.deactivate_totp), name="mfa_deactivate_totp"),
    path("2fa/recovery/", signed_in(recovery.view_recovery_codes), name="mfa_view_recovery_codes"),
    path(
        "2fa/recovery/new/",
        signed_in(recovery.generate_recovery_codes),
        name="mfa_generate_recovery_codes",
    ),
    path(
        "2fa/recovery/download/",
        signed_in(recovery.download_recovery_codes),
        name="mfa_download_recovery_codes",
    ),
]

_pages = [
    path("demo/", entrance.demo_roles, name="demo"),
    path("sign-up/", entrance.sign_up, name="sign-up"),
    path("sign-up/member/", entrance.sign_up, {"kind": "member"}, name="sign-up-member"),
    path("join/<str:token>/", entrance.join, name="join"),
    path("account/", account.profile, name="profile"),
    path("account/sign-out-elsewhere/", account.sign_out_elsewhere, name="sign-out-elsewhere"),
    path("account/confirm/", account.resend_confirmation, name="resend-confirmation"),
    path("account/confirm/<str:code>/", account.confirm_email, name="confirm-email"),
    path("keys/", account.own_keys, name="keys"),
    path("keys/<int:pk>/revoke/", account.revoke_key, name="revoke-key"),
    path("organisation/", organisations.detail, name="own-organisation"),
    path("organisations/", organisations.register, name="organisations"),
    path("organisations/new/", organisations.enter, name="enter"),
    path("organisations/<int:pk>/", organisations.detail, name="organisation"),
    path("organisations/<int:pk>/edit/", organisations.amend, name="amend"),
    path("organisations/<int:pk>/verify/", organisations.verify, name="verify"),
    path("organisations/<int:pk>/decline/", organisations.decline, name="decline"),
    path("organisations/<int:pk>/deactivate/", organisations.deactivate, name="close"),
    path("organisations/<int:pk>/reactivate/", organisations.reactivate, name="reopen"),
    path("organisations/<int:pk>/invite/", people.invite, name="invite"),
    path("invitations/<int:pk>/withdraw/", people.withdraw_invitation, name="withdraw-invitation"),
    path("people/", people.register, name="people"),
    path("people/<int:pk>/", people.detail, name="person"),
    path("people/<int:pk>/deactivate/", people.deactivate, name="deactivate"),
    path("people/<int:pk>/reactivate/", people.reactivate, name="reactivate"),
    path("people/<int:pk>/remove-2fa/", people.remove_second_factor, name="remove-second-factor"),
    path("audit/", people.audit_trail, name="audit"),
]

urlpatterns = [
    path("", home.home, name="home"),
    path("accounts/", include(_signing_in)),
    path("", include((_pages, "accounts"))),
]
