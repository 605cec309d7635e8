"""Who may read a case, and in what capacity they act in it."""

from django.db.models import Q, QuerySet

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board.models import Case, Document, Event, Resolution
from exchange.board.procedure import Procedure
from exchange.board.registry import procedures


def party_roles(procedure: Procedure) -> tuple[str, ...]:
    return (*procedure.filed_by, *procedure.concerns)


def staff_roles(procedure: Procedure) -> tuple[str, ...]:
    return (*procedure.handled_by, Role.BOARD_MEMBER)


def roles_with_cases() -> set[str]:
    found = {
        role for each in procedures().values() for role in party_roles(each) + staff_roles(each)
    }
    return found | {Role.LISTING_OFFICER, Role.BOARD_MEMBER}


def may_open(user: User, procedure: Procedure) -> bool:
    if user.is_exchange_staff:
        return procedure.own_motion and user.has_role(*staff_roles(procedure))
    return user.has_role(*procedure.filed_by)


def is_party(user: User, case: Case) -> bool:
    """Whether this person speaks for the organisation that the case is about."""
    belongs = case.disclosed and user.organisation_id == case.organisation_id
    return belongs and user.has_role(*party_roles(case.procedure))


def is_filer(user: User, case: Case) -> bool:
    """Whether the working copy is this person's to read and change."""
    if case.own_motion:
        return is_handler(user, case)
    return is_party(user, case) and user.has_role(*case.procedure.filed_by)


def is_handler(user: User, case: Case) -> bool:
    """Whether this person runs the case for the exchange. The Board can run its own motions."""
    procedure = case.procedure
    return user.has_role(*(staff_roles(procedure) if case.own_motion else procedure.handled_by))


def procedures_for(user: User) -> list[str]:
    """The keys of the procedures in which somebody has a part."""
    roles = staff_roles if user.is_exchange_staff else party_roles
    return [key for key, procedure in procedures().items() if user.has_role(*roles(procedure))]


def cases_for(user: User) -> QuerySet[Case]:
    """Staff see what was submitted and their own motions. An organisation sees its own cases."""
    cases = Case.objects.filter(procedure_key__in=procedures_for(user))
    if user.is_exchange_staff:
        return cases.filter(Q(version__isnull=False) | Q(own_motion=True))
    return cases.filter(organisation=user.organisation_id, disclosed=True)


def events_for(user: User, case: Case) -> QuerySet[Event]:
    events = case.events.select_related("actor__organisation").prefetch_related("documents")
    return events if user.is_exchange_staff else events.filter(internal=False)


def documents_for(user: User) -> QuerySet[Document]:
    staff = user.is_exchange_staff
    documents = Document.objects.filter(
        Q(filed_at__isnull=False) | Q(case__own_motion=staff), case__in=cases_for(user)
    )
    return documents if staff else documents.exclude(event__internal=True)


def may_read_in_full(user: object, resolution: Resolution) -> bool:
    """Whether somebody, who may be anonymous, sees more of a resolution than the register shows."""
    return isinstance(user, User) and cases_for(user).filter(pk=resolution.case_id).exists()
