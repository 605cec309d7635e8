from issuers.models.actions import ActionKind, ActionState, ActionStep, CorporateAction
from issuers.models.debt import DraftingTerms, TableDuty
from issuers.models.reports import Draft, Duty, IssuerType, Profile, Report

__all__: list[str] = [
    "ActionKind",
    "ActionState",
    "ActionStep",
    "CorporateAction",
    "Draft",
    "DraftingTerms",
    "Duty",
    "IssuerType",
    "Profile",
    "Report",
    "TableDuty",
]
