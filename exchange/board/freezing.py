"""Typed answers as JSON and back, so that what was filed is never validated a second time."""

from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from django.apps import apps
from django.db.models import Model, QuerySet

_READERS: dict[str, Any] = {
    "decimal": Decimal,
    "datetime": datetime.fromisoformat,
    "date": date.fromisoformat,
    "time": time.fromisoformat,
}


def freeze(value: object) -> Any:
    """Plain data. What JSON has no type for becomes an object with the type as its one key."""
    match value:
        case None | bool() | int() | str():
            return value
        case Decimal():
            return {"decimal": f"{value:f}"}
        case datetime():
            return {"datetime": value.isoformat()}
        case date():
            return {"date": value.isoformat()}
        case time():
            return {"time": value.isoformat()}
        case Model():
            return {"record": [value._meta.label, freeze(value.pk)]}
        case dict():
            return {"mapping": {key: freeze(each) for key, each in value.items()}}
        case list() | tuple() | QuerySet():
            return [freeze(each) for each in value]
    raise TypeError(f"An answer cannot be a {type(value).__name__}.")


def thaw(frozen: Any) -> Any:
    if isinstance(frozen, list):
        return [thaw(each) for each in frozen]
    if not isinstance(frozen, dict):
        return frozen
    [(kind, content)] = frozen.items()
    if kind == "mapping":
        return {key: thaw(each) for key, each in content.items()}
    if kind == "record":
        label, key = content
        return apps.get_model(label)._default_manager.filter(pk=key).first()
    return _READERS[kind](content)
