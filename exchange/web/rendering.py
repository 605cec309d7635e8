"""How every form is drawn, whichever library it comes from."""

from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting


class StyledField(forms.BoundField):
    @property
    def is_tick(self) -> bool:
        return isinstance(self.field.widget, forms.CheckboxInput)

    def build_widget_attrs(
        self, attrs: dict[str, Any], widget: forms.Widget | None = None
    ) -> dict[str, Any]:
        widget = widget or self.field.widget
        attrs = super().build_widget_attrs(attrs, widget)
        if widget.is_hidden:
            return attrs
        classes = [_style(widget), widget.attrs.get("class"), attrs.get("class")]
        if self.errors:
            classes.append("is-invalid")
        return {**attrs, "class": " ".join(str(name) for name in classes if name)}


def _style(widget: forms.Widget) -> str:
    match widget:
        case forms.RadioSelect():
            return "choices"
        case forms.CheckboxInput():
            return "form-check-input"
        case forms.Select():
            return "form-select"
    return "form-control"


class FormRenderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"
    bound_field_class = StyledField
