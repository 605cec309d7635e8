"""The two ways to become a market maker: by agreement with the exchange, or with an issuer."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from typing import Final, NamedTuple

from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from stdnum import isin as isins

from exchange import clock, rulebook
from exchange.board.answers import Answers
from exchange.board.fields import YesNoField
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Decider, Effect
from exchange.board.questions import Attachment, Declaration, Fact, Finding, Item
from exchange.board.time_limits import start_of
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.trading.models import Instrument, Participant
from exchange.web.forms import DecimalField, IntegerField
from members import cases
from members import questions as ask
from members.market_making import agreements
from members.market_making.obligations import Obligation, Spread, annexes
from members.membership import roll
from members.models import Agreement, MakerRole

NOTICE: Final = timedelta(days=5)
REST: Final = timedelta(days=30)
OWN_FIGURES: Final = "own"
_OWN_SOURCE: Final = "BondSpot Rules Annex 2 § 44(3)"


class Target(NamedTuple):
    isin: str
    instrument: Instrument | None

    @property
    def kind(self) -> str | None:
        return self.instrument.trading_class.kind if self.instrument else None

    def __str__(self) -> str:
        return str(self.instrument or self.isin)


def target(answers: Answers) -> Target | None:
    """What was named by symbol or by ISIN. Only an ISIN can name what is not listed yet."""
    typed = (answers["instrument"] or "").upper()
    listed, isin = (
        Instrument.objects.listed().filter(market=answers["market"]),
        isins.compact(typed),
    )
    if found := listed.filter(symbol=typed).first() or listed.filter(isin=isin).first():
        return Target(found.isin, found)
    return Target(isin, None) if isin.isascii() and isins.is_valid(isin) else None


class _Undertaking(cases.Filing):
    role: MakerRole

    def earliest(self) -> date:
        return clock.today()

    def questions(self, answers: Answers) -> Iterator[Item]:
        markets = [(key, _(market.title)) for key, market in rulebook.load().markets.items()]
        yield Fact("market", _("Market"), ask.one_of(markets, "main"))
        hint = _("Its symbol or ISIN. For one that is not listed yet, the ISIN.")
        yield Fact("instrument", _("Instrument"), ask.text(32), help=hint)
        yield Fact("first_day", _("First day"), ask.day(self.earliest()), self.source)
        yield Fact("last_day", _("Last day"), ask.day(required=False))

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        if not answers["instrument"] or not answers["market"]:
            return
        found = target(answers)
        title = _("The instrument is listed on that market, or has a valid ISIN")
        name = found.instrument.name if found and found.instrument else ""
        yield Finding("instrument", title, found is not None, figure=name)
        if found is None:
            return
        allowed = roll.membership_of(member).granted.for_own_account(answers["market"], found.kind)
        title = _("The firm's scope covers it for its own account")
        yield Finding("own_account", title, allowed, "BondSpot Rules Annex 2 § 44(1)")
        earlier = member.agreements.filter(
            market=answers["market"], isin=found.isin, role=self.role
        )
        first_day, last_day = answers["first_day"], answers["last_day"]
        if first_day:
            since = max(start_of(first_day), clock.now())
            free = not earlier.exclude(ends_at__lte=since).exists()
            yield Finding("new", _("No other such agreement of the firm covers that time"), free)
            if last_day and agreements.end_of(last_day) <= since:
                yield Finding("order", _("A session falls between the first and last day"), False)
            yield from self.timing(list(earlier), first_day)

    def timing(self, earlier: list[Agreement], first_day: date) -> Iterator[Finding]:
        yield from ()

    def describe(self, answers: Answers) -> str:
        about = {"role": self.role.label, "firm": answers.organisation}
        subject = target(answers)
        if subject is None:
            return _("%(role)s: %(firm)s") % about
        return _("%(role)s for %(subject)s: %(firm)s") % {**about, "subject": subject}

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        filed, obligation = case.answers, self.obligation(case.answers, terms)
        yield _("%(firm)s makes a market in %(subject)s from %(day)s.") % {
            "firm": case.organisation,
            "subject": target(filed),
            "day": localize(max(filed["first_day"], clock.today())),
        }
        if filed["last_day"]:
            yield _("The last day is %s.") % localize(filed["last_day"])
        duty = _("For %(presence)d%% of each session it quotes at least %(size)s on each side.")
        yield duty % {"presence": obligation.presence, "size": obligation.size_in_words}
        yield _("The widest spread is %s.") % obligation.spread_in_words

    def obligation(self, filed: Answers, terms: Answers) -> Obligation:
        return own_obligation(filed)

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("conclude", _("Entry on the list of market makers"), self._conclude)

    def _conclude(self, resolution: Resolution) -> None:
        filed = resolution.case.answers
        subject = target(filed)
        if subject is None:
            raise Refusal("unlisted", _("The instrument is no longer listed."))
        agreements.conclude(
            resolution,
            cases.participant_of(resolution.case),
            self.role,
            market=filed["market"],
            isin=subject.isin,
            obligation=self.obligation(filed, resolution.terms),
            first_day=filed["first_day"],
            last_day=filed["last_day"],
            liquid=bool(resolution.terms["liquid"]),
        )


class MarketMaking(_Undertaking):
    key = "members.market_making"
    title = gettext_lazy("Become a market maker")
    summary = gettext_lazy("Agree with the exchange to quote one instrument.")
    source = "Detailed Rules II § 10"
    decided_by = Decider.OFFICER
    role = MakerRole.MARKET_MAKER

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield from super().questions(answers)
        standards = [
            (key, f"{_(each.title)} ({each.source})") for key, each in annexes().standard.items()
        ]
        if answers["market"] != "main":
            standards.append((OWN_FIGURES, _("The agreement's own figures")))
        yield Fact("standard", _("Obligations"), ask.one_of(standards), "Detailed Rules II § 11")
        if answers["standard"] == OWN_FIGURES:
            yield from own_figures()
        title = _("We have procedures to monitor our market making, and keep its records apart.")
        yield Declaration("controls", title, "Detailed Rules II § 15")
        yield Attachment("agreement", _("The signed agreement"), self.source)

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        subject, standard = target(case.answers), case.answers["standard"]
        instrument, kind = (subject.instrument, subject.kind) if subject else (None, None)
        if standard != OWN_FIGURES:
            rows = {k: r for k, r in annexes().row.items() if kind is None or kind in r.kinds}
            class_name = instrument.class_key.split(".")[1] if instrument else ""
            usual = class_name if class_name in rows else next(iter(rows)) if kind else None
            field = ask.one_of(((key, _(row.title)) for key, row in rows.items()), usual)
            yield Fact("row", _("Row of the annex"), field, annexes().standard[standard].source)
            if terms["row"] and "debt" in rows[terms["row"]].kinds:
                yield Fact("maturity", _("Maturity date"), ask.day())
        if kind in (None, "shares", "etf"):
            yield Fact(
                "liquid",
                _("Is it on the list of liquid shares and ETFs?"),
                YesNoField(initial="yes" if terms["row"] in ("wig20", "mwig40") else "no"),
                "Detailed Rules IV § 36b",
                help=_("If so, the day's first change of its static collars declares stress."),
            )

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        subject, least = target(case.answers), self.obligation(case.answers, terms).value
        if least and subject and subject.instrument and subject.instrument.currency not in least:
            message = _("That row of the annex has no figure in %s.") % subject.instrument.currency
            raise Refusal("no_figure", message, field="row")

    def obligation(self, filed: Answers, terms: Answers) -> Obligation:
        if filed["standard"] == OWN_FIGURES:
            return super().obligation(filed, terms)
        return annexes().obligation(filed["standard"], terms["row"], terms["maturity"])


class IssuersMarketMaking(_Undertaking):
    key = "members.issuer_market_making"
    title = gettext_lazy("Become an issuer's market maker")
    summary = gettext_lazy("Give five days' notice of your agreement with an issuer.")
    source = "BondSpot Rules Annex 2 § 46"
    decided_by = Decider.NOBODY
    role = MakerRole.ISSUERS

    def earliest(self) -> date:
        return clock.today() + NOTICE

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield from super().questions(answers)
        yield from own_figures()
        hint = _("Leave out what it says about pay.")
        yield Attachment("agreement", _("The agreement with the issuer"), self.source, help=hint)

    def timing(self, earlier: list[Agreement], first_day: date) -> Iterator[Finding]:
        in_time = first_day >= self.earliest()
        yield Finding("notice", _("The notice is five days or longer"), in_time, self.source)
        ends = [each.ends_at.astimezone(clock.WARSAW).date() for each in earlier if each.ends_at]
        if ends:
            title = _("30 days have passed since the firm last did this for the instrument")
            yield Finding("rest", title, first_day > max(ends) + REST, self.source)


def own_figures(present: Agreement | None = None) -> Iterator[Item]:
    old = present.obligation if present else None
    presence = IntegerField(min_value=1, max_value=100, initial=old and old.presence)
    yield Fact("presence", _("Presence, in % of the session"), presence, _OWN_SOURCE)
    qty = IntegerField(min_value=1, max_value=money.MAX_QTY, initial=old and old.qty)
    yield Fact("qty", _("Least volume on each side"), qty, _OWN_SOURCE)
    spread = DecimalField(min_value=Decimal("0.01"), max_value=100, decimal_places=2)
    spread.initial = old and old.spreads[0].percent
    yield Fact("spread", _("Widest spread, in % of the bid"), spread, _OWN_SOURCE)


def own_obligation(filed: Answers) -> Obligation:
    return Obligation(filed["presence"], (Spread(percent=filed["spread"]),), qty=filed["qty"])
