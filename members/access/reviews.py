"""The yearly review of a sponsored client, due by the end of the next first quarter."""

from collections.abc import Iterator
from datetime import date
from typing import Final, NamedTuple

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Effect
from exchange.board.questions import Attachment, Fact, Finding, Item
from exchange.trading.models import Client, Participant
from exchange.web.forms import IntegerField
from members import questions as ask
from members.access import filing
from members.models.access import ClientReview

RULE: Final = "Detailed Rules II § 1e(4)"


class Owed(NamedTuple):
    client: Client
    year: int

    @property
    def due(self) -> date:
        return date(self.year + 1, 3, 31)

    @property
    def is_overdue(self) -> bool:
        return self.due < clock.today()


def owed(among: QuerySet[Client]) -> list[Owed]:
    """A review for each past year in which a client that is still sponsored had access."""
    sponsored = among.filter(ended_on=None).exclude(organisation=None)
    return [
        Owed(client, year)
        for client in sponsored.select_related("participant").prefetch_related("reviews")
        for year in range(client.first_day.year, clock.today().year)
        if all(review.year != year for review in client.reviews.all())
    ]


class YearlyReview(filing.Notice):
    key = "members.client_review"
    title = _("Yearly review of a sponsored client")
    summary = _("The results of last year's review, due by 31 March.")
    source = RULE

    def questions(self, answers: Answers) -> Iterator[Item]:
        own = Client.objects.current().filter(participant__organisation=answers.organisation)
        yield Fact("client", _("Client"), forms.ModelChoiceField(own.exclude(organisation=None)))
        year = IntegerField(initial=clock.today().year - 1, min_value=2000, max_value=2100)
        yield Fact("year", _("Year reviewed"), year, RULE)
        conclusion = ask.long_text()
        yield Fact("conclusion", _("What the review found"), conclusion, RULE)
        yield Attachment("results", _("Results of the review"), RULE)

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        client, year = answers["client"], answers["year"]
        met = Owed(client, year) in owed(member.clients.all()) if client and year else None
        required = _("A past year in which the client had access, and which has no review yet")
        yield Finding("owed", _("This review is owed"), met, RULE, required=required)

    def describe(self, answers: Answers) -> str:
        if not (answers["client"] and answers["year"]):
            return str(self.title)
        return gettext("Review of %(client)s for %(year)s") % answers

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield gettext("The review of %(client)s for %(year)s is on file.") % case.answers

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("record", _("Record the review"), _record)


def _record(resolution: Resolution) -> None:
    case = resolution.case
    ClientReview.objects.create(client=case.answers["client"], year=case.answers["year"], case=case)
