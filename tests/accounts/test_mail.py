import runpy

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import transaction

from exchange.accounts import mail
from exchange.settings import people as people_settings


def test_each_person_gets_their_own_message_with_a_one_line_subject(trader, committed, mailoutbox):
    with committed():
        mail.send([trader, "b@test.example"], "News\r\nBcc: x@x.example", "Text.", link="/keys/")
        assert mailoutbox == []
    assert [message.recipients() for message in mailoutbox] == [[trader.email], ["b@test.example"]]
    assert mailoutbox[0].subject == "[Rynek] News Bcc: x@x.example"
    assert mailoutbox[0].body == "Text.\n\nhttp://127.0.0.1:8000/keys/\n"


def test_nothing_is_sent_about_a_change_that_was_rolled_back(committed, mailoutbox):
    with committed(), transaction.atomic():
        mail.send("a@test.example", "News", "Text.")
        transaction.set_rollback(True)
    assert mailoutbox == []


def settings_for(url, monkeypatch):
    monkeypatch.setenv("EMAIL_URL", url)
    return runpy.run_path(people_settings.__file__)


def test_a_mail_server_is_named_by_a_url(monkeypatch):
    found = settings_for("smtp+tls://post%40x.example:p%2Fw@mail.example", monkeypatch)
    names = ("HOST", "PORT", "HOST_USER", "HOST_PASSWORD", "USE_TLS")
    assert [found[f"EMAIL_{name}"] for name in names] == [
        "mail.example",
        587,
        "post@x.example",
        "p/w",
        True,
    ]


def test_a_url_of_another_kind_is_refused_with_an_example(monkeypatch):
    with pytest.raises(ImproperlyConfigured, match=r"smtp\+tls://user"):
        settings_for("mail.example:25", monkeypatch)
