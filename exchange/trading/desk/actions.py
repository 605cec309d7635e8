"""What the chair can do to one instrument: when each action is offered, and its form."""

from typing import Any, ClassVar, Final

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.engine import commands
from exchange.engine.terms import Bounds
from exchange.engine.views import Oversight
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.trading.desk import citations, rulings, wording
from exchange.trading.desk.fields import MomentField, PriceField
from exchange.trading.desk.forms import RulingForm, TimetableForm
from exchange.trading.desk.rulings import TradingAction
from exchange.trading.desk.watch import Inspected, Watched
from exchange.web import figures

_BREACHES: Final = ("static_breach", "dynamic_breach")


class Action(RulingForm):
    key: ClassVar[str]
    title: ClassVar[StrOrPromise]
    hint: ClassVar[StrOrPromise]
    ends_interruption: ClassVar[bool] = False

    seen = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, watched: Inspected, data: Any = None) -> None:
        super().__init__(data)
        self.symbol, self.oversight = watched.symbol, watched.oversight
        self.fields["seen"].initial = rulings.interruption(self.oversight)
        self.adapt(watched)

    @classmethod
    def is_possible(cls, oversight: Oversight) -> bool:
        return cls.key in oversight.actions

    def adapt(self, watched: Inspected) -> None:
        """Fit the fields to the instrument."""

    def command(self) -> TradingAction:
        raise NotImplementedError


class Resume(Action):
    key, title, ends_interruption = "resume", _("Resume trading"), True
    hint = _("Keep the collars. Orders that cross trade at once.")

    @classmethod
    def is_possible(cls, oversight: Oversight) -> bool:
        return super().is_possible(oversight) and oversight.obstacle is None

    def command(self) -> TradingAction:
        return commands.Resume(self.symbol)


class Collars(Action):
    key, title = "collars", _("Change the collars")
    hint = _("They hold until their reference price is next set, as by an auction or a trade.")

    static_low = PriceField(label=_("Lower static collar"), required=False)
    static_high = PriceField(label=_("Upper static collar"), required=False)
    dynamic_low = PriceField(label=_("Lower dynamic collar"), required=False)
    dynamic_high = PriceField(label=_("Upper dynamic collar"), required=False)

    def adapt(self, watched: Inspected) -> None:
        for kind, now in self.present().items():
            for index, name in enumerate((f"{kind}_low", f"{kind}_high")):
                if now is None:
                    del self.fields[name]
                else:
                    price = {"price": figures.price(now[index], watched.unit)}
                    self.fields[name].help_text = _("Left empty, it stays at %(price)s.") % price

    def present(self) -> dict[str, Bounds | None]:
        return {"static": self.oversight.static, "dynamic": self.oversight.dynamic}

    def chosen(self) -> dict[str, Bounds]:
        """The pairs of which at least one end was given."""
        pairs = {}
        for kind, now in self.present().items():
            low, high = (self.cleaned_data.get(f"{kind}_{end}") for end in ("low", "high"))
            if now and (low or high):
                pairs[kind] = (low or now[0], high or now[1])
                if pairs[kind][0] > pairs[kind][1]:
                    field = f"{kind}_low" if low else f"{kind}_high"
                    raise Refusal("invalid", _("The lower collar is above the upper."), field=field)
        return pairs

    def command(self) -> TradingAction:
        if not (chosen := self.chosen()):
            raise Refusal("invalid", _("Give at least one new collar."))
        return commands.SetCollars(self.symbol, **chosen)


class ResumeWithCollars(Collars):
    key, title, ends_interruption = "resume_with_collars", _("Resume with new collars"), True
    hint = _("Widen the collars to take in the auction price, and keep the reference price.")

    @classmethod
    def is_possible(cls, oversight: Oversight) -> bool:
        return "resume" in oversight.actions and oversight.obstacle in _BREACHES

    def adapt(self, watched: Inspected) -> None:
        """Propose the least change that lets the auction take place."""
        super().adapt(watched)
        price = self.oversight.auction_price
        for kind, now in self.present().items():
            if price and now and not now[0] <= price <= now[1]:
                end = "low" if price < now[0] else "high"
                self.initial[f"{kind}_{end}"] = money.to_text(price)

    def command(self) -> TradingAction:
        chosen = self.chosen()
        return commands.Resume(self.symbol, False, chosen.get("static"), chosen.get("dynamic"))


class ResumeAtCollar(ResumeWithCollars):
    key, title = "shift_reference", _("Resume with the reference moved")
    hint = _("The collar that was breached becomes the reference price of its pair.")

    @classmethod
    def is_possible(cls, oversight: Oversight) -> bool:
        return super().is_possible(oversight) and cls.key in oversight.actions

    def present(self) -> dict[str, Bounds | None]:
        """A price beyond the static collars is usually beyond the dynamic ones, which stay put."""
        is_static = self.oversight.obstacle == "static_breach"
        return {"static": None, "dynamic": self.oversight.dynamic if is_static else None}

    def command(self) -> TradingAction:
        return commands.Resume(self.symbol, True, dynamic=self.chosen().get("dynamic"))


class EndTrading(Action):
    key, title, ends_interruption = "end_trading", _("Close trading for the day"), True
    hint = _("The auction is not held. Day orders expire. This cannot be undone.")

    def command(self) -> TradingAction:
        return commands.EndTrading(self.symbol)


class ExtendHalting(Action):
    key, title = "extend_halting", _("Extend the halting")
    hint = _("Give members more time before it can end by itself.")

    until = MomentField(label=_("The halting lasts until"))

    def command(self) -> TradingAction:
        return commands.ExtendHalting(self.symbol, clock.to_ms(self.cleaned_data["until"]))


class Reference(Action):
    key, title = "reference", _("Change the reference price")
    hint = _("The collars are worked out anew around it.")

    price = PriceField(label=_("Reference price"), help_text=_("It is rounded to the tick."))
    collars = forms.ChoiceField(
        label=_("It applies to"),
        choices=[
            ("both", _("Both pairs of collars")),
            ("static", _("The static collars")),
            ("dynamic", _("The dynamic collars")),
        ],
        initial="both",
        widget=forms.RadioSelect,
    )

    def adapt(self, watched: Inspected) -> None:
        if self.oversight.dynamic is None:
            del self.fields["collars"]

    def command(self) -> TradingAction:
        given = self.cleaned_data
        return commands.SetReference(self.symbol, given["price"], given.get("collars", "both"))


class Postpone(Action, TimetableForm):
    key, title = "postpone", _("Delay the next phase")
    hint = _("Delay the opening, or extend the present phase, for today.")

    def command(self) -> TradingAction:
        return commands.Postpone(clock.to_ms(self.cleaned_data["until"]), self.symbol)


class Suspend(Action):
    key, title = "suspend", _("Suspend trading")
    hint = _("Stop all trades, and choose what becomes of the orders. It replaces earlier terms.")

    cancel_orders = forms.BooleanField(label=_("Cancel the orders in the book"), required=False)
    entry = forms.ChoiceField(
        label=_("During the suspension"), choices=wording.ENTRY.items(), widget=forms.RadioSelect
    )
    until = MomentField(
        label=_("Until"),
        required=False,
        help_text=_("A time today, or a date and time. Without it, until you resume trading."),
    )

    def adapt(self, watched: Inspected) -> None:
        usual = rulings.rules_of(watched.quote)
        self.initial["cancel_orders"] = usual.suspension_cancels_orders
        self.initial["entry"] = self.oversight.suspension_entry or usual.suspension_entry
        if citation := citations.ORDERS_ALWAYS_CANCELLED.get(self.oversight.market):
            self.initial["cancel_orders"] = self.fields["cancel_orders"].disabled = True
            self.fields["cancel_orders"].help_text = citation

    def command(self) -> TradingAction:
        given = self.cleaned_data
        until_ms = clock.to_ms(given["until"]) if given["until"] else None
        return commands.Suspend(self.symbol, given["cancel_orders"], given["entry"], until_ms)


ACTIONS: Final[dict[str, type[Action]]] = {
    action.key: action
    for action in (
        *(Resume, ResumeAtCollar, ResumeWithCollars, EndTrading, ExtendHalting),
        *(Collars, Reference, Postpone, Suspend),
    )
}
_THE_BOARDS: Final = (Resume, ResumeAtCollar, ResumeWithCollars, Suspend)


def possible(watched: Watched) -> list[type[Action]]:
    return [
        action
        for action in ACTIONS.values()
        if action.is_possible(watched.oversight)
        and not (watched.suspended_by_board and action in _THE_BOARDS)
    ]
