"""Form fields for facts that Django has none for."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

SPARE_ROWS = 2


class YesNoField(forms.TypedChoiceField):
    """True or False. Unlike with a tick box, no answer is not a no."""

    def __init__(self, **options: Any) -> None:
        super().__init__(
            choices=[("yes", _("Yes")), ("no", _("No"))],
            coerce=lambda answer: answer == "yes",
            empty_value=None,
            widget=forms.RadioSelect,
            **options,
        )


class TableWidget(forms.Widget):
    """A grid of inputs named `name.row.column`, with spare rows to add to."""

    template_name = "board/widgets/table.html"
    use_fieldset = True
    columns: Mapping[str, forms.Field]

    def id_for_label(self, id_: str) -> str:
        return ""

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        rows: list[dict[str, Any]] = [*(value or []), *[{}] * SPARE_ROWS]
        return {
            "headings": [column.label for column in self.columns.values()],
            "rows": [
                [self._cell(name, index, key, row.get(key, "")) for key in self.columns]
                for index, row in enumerate(rows)
            ],
        }

    def _cell(self, name: str, index: int, key: str, value: Any) -> str:
        column = self.columns[key]
        style = "form-select" if isinstance(column.widget, forms.Select) else "form-control"
        label = _("%(column)s, row %(row)d") % {"column": column.label, "row": index + 1}
        classes = f"{style} {column.widget.attrs.get('class', '')}".strip()
        attrs = {"class": classes, "aria-label": label, "id": f"id_{name}_{index}_{key}"}
        cell: str = column.widget.render(f"{name}.{index}.{key}", value, attrs)
        return cell


class TableField(forms.Field):
    """A short table, as a list of rows by column key. Each column is a field with a label."""

    widget = TableWidget

    def __init__(self, columns: Mapping[str, forms.Field], **options: Any) -> None:
        super().__init__(**options)
        self.columns = self.widget.columns = columns

    def to_python(self, value: Any) -> list[dict[str, Any]]:
        return [
            {key: self._clean_cell(number, key, row.get(key, "")) for key in self.columns}
            for number, row in enumerate(value or [], start=1)
        ]

    def _clean_cell(self, number: int, key: str, value: Any) -> Any:
        column = self.columns[key]
        try:
            return column.clean(value)
        except ValidationError as error:
            place = _("Row %(row)d, %(column)s:") % {"row": number, "column": column.label}
            raise ValidationError(" ".join([place, *error.messages])) from None
