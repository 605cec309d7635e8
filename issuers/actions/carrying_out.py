"""From a confirmed corporate action to the engine, the marks and the public notices."""

from collections.abc import Collection, Iterator
from datetime import timedelta

from django.db import transaction
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.access import require_role
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import notices
from exchange.engine import commands
from exchange.refusal import Refusal
from exchange.trading import instruments, marks, outbox, rules
from issuers.actions import kinds, outlook
from issuers.actions.kinds import TREATMENTS
from issuers.models import ActionState, ActionStep, CorporateAction


def statement(action: CorporateAction) -> Iterator[str]:
    """What the public is told of an action that is to come."""
    about = {
        "kind": action.get_kind_display(),
        "isin": action.instrument.isin,
        "terms": outlook.terms_in_words(action),
        "last": localize(action.last_day),
        "first": localize(action.ex_day),
    }
    yield _("%(kind)s of %(isin)s: %(terms)s.") % about
    yield _("The last day with the right is %(last)s, and the first without it %(first)s.") % about
    treatment = TREATMENTS[action.kind]
    if treatment.mark and ActionStep.MARK not in action.waived:
        about = {"mark": treatment.mark, "meaning": str(treatment.meaning)}
        yield _("On that day the price is marked “%(mark)s”. %(meaning)s") % about
    if outlook.leads_to_weekly_auctions(action):
        yield _("From then until the bonus shares are listed, there is one auction a week.")
    if action.waived:
        steps = "; ".join(str(title).lower() for title in action.waived_titles)
        yield _("The exchange waives: %s.") % steps
        yield action.waiver_reason


def can_change(action: CorporateAction) -> bool:
    return action.state == ActionState.SCHEDULED and clock.now() < outlook.applies_at(action)


@transaction.atomic
def schedule(action: CorporateAction, replacing: CorporateAction | None = None) -> None:
    outbox.locked()
    if replacing:
        _require_changeable(replacing)
        replacing.state = ActionState.REPLACED
        send(replacing)
    _settle_waivers(action)
    action.save()
    send(action)
    title = _("%s (corrected)") % action if replacing else str(action)
    announce(action, title, "\n".join(statement(action)))


@transaction.atomic
def waive(action: CorporateAction, by: User, steps: Collection[str], reason: str) -> None:
    """Leave out more steps. With all of them waived, the action is off."""
    require_role(by, Role.LISTING_OFFICER)
    outbox.locked()
    _require_changeable(action)
    possible = [step.value for step in kinds.steps(action.kind)]
    if not set(steps) <= set(possible) or set(steps) <= set(action.waived):
        raise Refusal("invalid", _("Choose steps that are still to be taken."), field="steps")
    if not reason.strip():
        raise Refusal("invalid", _("Give the reason for the waiver."), field="reason")
    action.waived = [step for step in possible if step in {*steps, *action.waived}]
    action.waiver_reason = f"{action.waiver_reason} {reason.strip()}".strip()
    _settle_waivers(action)
    send(action, by)
    title = _("%s: steps waived") % action
    audit.record(by, "action.waived", title, subject=action, organisation=action.instrument.issuer)
    announce(action, title, "\n".join(statement(action)), by)


def send(action: CorporateAction, by: User | None = None) -> None:
    """Bring the engine, the mark and the trading system into line with the action, and save it."""
    instrument, is_on = action.instrument, action.state == ActionState.SCHEDULED
    command: commands.Command = commands.WithdrawAction(instrument.symbol, action.key)
    if is_on:
        command = commands.ScheduleAction(instrument.symbol, outlook.for_engine(action))
    if action.sent_digest == rules.digest((command, action.ex_day, action.waived)):
        return
    action.sent_digest = rules.digest((command, action.ex_day, action.waived))
    outbox.decide(command, by, str(action.resolution))
    treatment, rule = TREATMENTS[action.kind], kinds.rule(action.kind, instrument)
    if is_on and treatment.mark and ActionStep.MARK not in action.waived:
        days = {"first_day": action.ex_day, "last_day": action.ex_day}
        marks.put(instrument, action.key, treatment.mark, treatment.meaning, source=rule, **days)
    else:
        marks.end(instrument, action.key, action.ex_day - timedelta(days=1))
    if action.weekly_auctions:
        action.weekly_auctions.delete()
        action.weekly_auctions = None
        rules.send_timelines([instrument], by, rule)
    if is_on and outlook.leads_to_weekly_auctions(action):
        action.weekly_auctions = instruments.reclassify(
            instrument, action.ex_day, class_key=outlook.weekly_class(instrument), source=rule
        )
    action.save()


def announce(action: CorporateAction, title: str, body: str, by: User | None = None) -> None:
    instrument = action.instrument
    rule = kinds.rule(action.kind, instrument)
    notices.publish(title, body, by=by, source=rule, subject=instrument.symbol)


def _settle_waivers(action: CorporateAction) -> None:
    if len(action.waived) == len(kinds.steps(action.kind)):
        action.state = ActionState.WAIVED


def _require_changeable(action: CorporateAction) -> None:
    action.refresh_from_db()
    if not can_change(action):
        message = _("An action can be changed only until the close of its last day.")
        raise Refusal("too_late", message)
