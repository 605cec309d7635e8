"""Direct access: a client's orders pass through the member's systems (Detailed Rules II § 1d)."""

from collections.abc import Iterator
from datetime import date
from typing import Final

from django.utils.formats import localize
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Effect
from exchange.board.questions import Attachment, Fact, Finding, Heading, Item
from exchange.board.time_limits import trading_days
from exchange.trading import clients
from exchange.trading.models import Participant
from members import cases
from members import questions as ask
from members.access import client_questions, filing
from members.models.access import ClientFile

ANNEX: Final = "Detailed Rules Annex 6a"
NOTICE: Final = trading_days(2, "Detailed Rules II § 1d(3)")


class DirectAccess(filing.Notice):
    key = "members.direct_access"
    title = _("Notice of direct access")
    summary = _("A client will send orders through your systems. Tell us two trading days ahead.")
    source = "Detailed Rules II § 1d"

    def questions(self, answers: Answers) -> Iterator[Item]:
        earliest = ask.day(NOTICE.after(clock.today()))
        yield Fact("first_day", _("First day of access"), earliest, NOTICE.source)
        yield from client_questions.identity(answers, ANNEX)
        yield from client_questions.statements(answers, ANNEX)
        yield Heading(_("Documents"))
        yield Attachment(
            "suspension_rules",
            _("Your rules for suspending direct access"),
            "Detailed Rules II § 1d(1)(6)",
        )

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        earliest, first_day = NOTICE.after(clock.today()), answers["first_day"]
        yield Finding(
            "notice",
            _("Two trading days' notice"),
            first_day and first_day >= earliest,
            NOTICE.source,
            required=gettext("No earlier than %s") % localize(earliest),
        )
        yield client_questions.code_is_free(member, answers, sponsored=False)

    def describe(self, answers: Answers) -> str:
        name = answers["name"]
        return gettext("Direct access for %s") % name if name else str(self.title)

    def effective_on(self, case: Case, terms: Answers) -> date:
        first_day: date = case.answers["first_day"]
        return first_day

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield gettext("%(client)s has direct access from %(day)s, as short code %(code)s.") % {
            "client": case.answers["name"],
            "day": localize(case.answers["first_day"]),
            "code": case.answers["code"],
        }

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("open", _("Enter the client"), _open)


def _open(resolution: Resolution) -> None:
    case, answers = resolution.case, resolution.case.answers
    client = clients.open_access(
        cases.participant_of(case),
        code=answers["code"],
        name=answers["name"],
        lei=answers["lei"],
        first_day=resolution.effective_on,
        regulation_s=bool(answers["regulation_s"]),
        by=filing.filer_of(case),
    )
    ClientFile.objects.create(client=client, case=case)
