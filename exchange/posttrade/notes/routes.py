"""The pages, endpoints, menu entries and home-page items of the notes."""

from collections.abc import Iterator

from django.urls import path, reverse
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from rest_framework.routers import SimpleRouter

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.posttrade.models import Objection
from exchange.posttrade.notes import api, clearing, views
from exchange.web.navigation import Link, Need, Section

PAGES = [
    path("contract-notes/", views.notes, name="notes"),
    path("contract-notes/<int:number>/", views.note, name="note"),
    path("contract-notes/statement/", views.statement, name="statement"),
    path("contract-notes/obligations/", views.obligations, name="obligations"),
    path("objections/", views.objection_list, name="objections"),
    path("objections/<int:pk>/answer/", views.answer_objection, name="answer-objection"),
    path("clearing/", views.clearing_files, name="clearing"),
    path("clearing/<int:pk>/", views.clearing_file, name="clearing-file"),
]

_router = SimpleRouter()
_router.register("contract-notes", api.ContractNoteViewSet, "contract-note")
_router.register("obligations", api.ObligationViewSet, "obligation")
_router.register("objections", api.ObjectionViewSet, "objection")
_router.register("clearing-files", api.ClearingFileViewSet, "clearing-file")
ENDPOINTS = _router.urls

LINKS = [
    Link(gettext_lazy("Contract notes"), "posttrade:notes", Section.TRADING),
    Link(gettext_lazy("Objections to notes"), "posttrade:objections", Section.TRADING),
    Link(gettext_lazy("Clearing files"), "posttrade:clearing", Section.TRADING),
]


def needs(user: User) -> Iterator[Need]:
    if not user.has_role(Role.CHAIR):
        return
    if waiting := Objection.objects.filter(answered_at=None).count():
        title = _("Objections to contract notes to answer: %s") % waiting
        yield Need(title, reverse("posttrade:objections"), due=clock.today())
    for file in clearing.latest().exclude(differences=[]):
        title = _("The clearing file of %s differs from the journal") % localize(file.day)
        yield Need(title, reverse("posttrade:clearing"), file.differences[0], file.issued_at)
