"""How apps add to the venue without it importing them: each offers modules by agreed names."""

from importlib import import_module
from types import ModuleType

from django.apps import apps
from django.conf import settings
from django.utils.module_loading import module_has_submodule


def discover(name: str) -> list[ModuleType]:
    """The module of this name from each of the exchange's apps that has one, innermost first."""
    return [
        import_module(f"{app.name}.{name}")
        for app in apps.get_app_configs()
        if app.name in settings.EXCHANGE_APPS and module_has_submodule(app.module, name)
    ]
