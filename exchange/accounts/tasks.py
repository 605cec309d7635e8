from datetime import timedelta

from django.core.mail import send_mail
from django.core.management import call_command

from exchange.celery import app, every


# Errors of SMTP are OSErrors. The retries span about four hours.
@app.task(autoretry_for=(OSError,), retry_backoff=30, retry_backoff_max=1800, max_retries=12)  # type: ignore[untyped-decorator]
def deliver(address: str, subject: str, text: str) -> None:
    send_mail(subject, text, None, [address])


@every(timedelta(hours=6))
def forget_expired_sessions() -> None:
    call_command("clearsessions")
