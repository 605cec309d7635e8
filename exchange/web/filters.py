"""The filters of the REST API's lists."""

from typing import Any, Final

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django_filters.rest_framework import DjangoFilterBackend

MAX_NUMBER: Final = 10**18


class BoundedFilters(DjangoFilterBackend):  # type: ignore[misc]
    """Refuses a number like -1e999999999, which would hold the process while it is written out."""

    def get_filterset(self, *args: Any, **kwargs: Any) -> Any:
        filterset = super().get_filterset(*args, **kwargs)
        for field in filterset.form.fields.values() if filterset else ():
            if isinstance(field, forms.DecimalField):
                bounds = [MinValueValidator(-MAX_NUMBER), MaxValueValidator(MAX_NUMBER)]
                field.validators = [*field.validators, *bounds]
        return filterset
