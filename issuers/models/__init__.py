from issuers.models.actions import ActionKind, ActionState, ActionStep, CorporateAction
from issuers.models.debt import TableDuty
from issuers.models.reports import Draft, Duty, IssuerType, Profile, Report

__all__: list[str] = [
    "ActionKind",
    "ActionState",
    "ActionStep",
    "CorporateAction",
    "Draft",
    "Duty",
    "IssuerType",
    "Profile",
    "Report",
    "TableDuty",
]
