"""One small procedure of each shape: an application, a sanction and a notification."""

from decimal import Decimal

from django import forms

from exchange import clock
from exchange.accounts.roles import ISSUER_ROLES
from exchange.board.fields import TableField, YesNoField
from exchange.board.notices import publish
from exchange.board.procedure import Appeal, Condition, Decider, Effect, Procedure
from exchange.board.questions import Attachment, Declaration, Fact, Finding, Heading
from exchange.board.time_limits import business_days, days, months, trading_days
from exchange.refusal import Refusal
from exchange.web.forms import DateField, DecimalField, IntegerField


def announce(what):
    """An effect that leaves a trace in the database, which a rollback takes away too."""
    return lambda resolution: publish(f"{what} {resolution.case.number}", "")


class Application(Procedure):
    key = "test.application"
    title = "Test application"
    source = "BondSpot Rules § 7(1)"
    filed_by = ISSUER_ROLES
    decide_within = business_days(10, "BondSpot Rules § 7(1)")
    appeal = Appeal()
    bar = months(12, "BondSpot Rules § 7(8)")

    def questions(self, answers):
        yield Heading("The issue")
        kinds = forms.ChoiceField(choices=[("shares", "Shares"), ("bonds", "Bonds")])
        yield Fact("kind", "Kind of instrument", kinds, "I § 2", fixed=True)
        yield Fact("series", "Series", forms.CharField(max_length=200), "I § 3")
        yield Fact("equity", "Equity in PLN", DecimalField(), "I § 3")
        yield Fact("foreign", "Based abroad", YesNoField(), "I § 3")
        if answers["foreign"]:
            yield Attachment("legal_opinion", "Legal opinion", "I § 4")
        columns = {"name": forms.CharField(label="Name"), "held": IntegerField(label="Held")}
        yield Fact("holders", "Large holders", TableField(columns, required=False), "I § 3")
        yield Declaration("transferable", "The instruments are freely transferable.", "BS § 4")
        yield Attachment("statute", "Articles of association", "I § 4")

    def findings(self, answers):
        equity = answers["equity"]
        met = None if equity is None else equity >= 2_000_000
        yield Finding("equity", "Equity", met, "Test § 1", required="PLN 2m", waivable=True)
        if equity is not None and equity < 0:
            yield Finding("solvent", "The issuer is solvent", False, "Test § 2")

    def describe(self, answers):
        return f"Introduction of series {answers.get('series', '')}"

    def subjects(self, answers):
        return [f"series:{answers['series']}"]

    def terms(self, case, terms):
        yield Fact("first_day", "First day of trading", DateField())
        yield Fact("price", "Reference price", DecimalField(initial=Decimal("10.00")))
        yield Fact("gated", "Await registration", forms.BooleanField(required=False))

    def check_terms(self, case, terms):
        if terms["first_day"] < trading_days(1).after(clock.today()):
            raise Refusal("too_soon", "The first day is too soon.", field="first_day")

    def effective_on(self, case, terms):
        return terms["first_day"]

    def wording(self, case, terms):
        yield f"Series {case.answers['series']} first trades on {terms['first_day']}."

    def effects(self, resolution):
        registered = [Condition("registered", "Registered with the depository", "BS § 10(2)")]
        yield Effect(
            "introduce",
            "Start trading",
            announce("introduced"),
            on=resolution.effective_on,
            conditions=registered if resolution.terms["gated"] else [],
        )


class Exclusion(Procedure):
    key = "test.exclusion"
    title = "Test exclusion"
    source = "BondSpot Rules § 14"
    own_motion = True
    concerns = ISSUER_ROLES
    appeal = Appeal()

    def questions(self, answers):
        yield Fact("grounds", "Grounds", forms.CharField())
        yield Attachment("evidence", "Evidence", required=False)

    def hearing(self, case, outcome):
        return days(7, "BondSpot Rules § 23h(3)")

    def effects(self, resolution):
        yield Effect("suspend", "Suspend trading", announce("suspended"))
        yield Effect("exclude", "Exclude", announce("excluded"), once_final=business_days(10))

    def undo(self, resolution):
        announce("resumed")(resolution)


class Notification(Procedure):
    key = "test.notification"
    title = "Test notification"
    source = "Detailed Rules II § 7"
    filed_by = ISSUER_ROLES
    decided_by = Decider.NOBODY

    def questions(self, answers):
        yield Fact("client", "Client", forms.CharField())

    def effective_on(self, case, terms):
        return trading_days(2).after(clock.today())

    def effects(self, resolution):
        yield Effect("allow", "Allow access", announce("allowed"), on=resolution.effective_on)


class Registration(Notification):
    key = "test.registration"
    title = "Test registration"
    decided_by = Decider.OFFICER


PROCEDURES = [Application(), Exclusion(), Notification(), Registration()]
