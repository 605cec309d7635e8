from typing import Final

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exchange import rulebook

_FROM_THE_FILE: Final = ("", _("As the file shows"))
DECIMAL_MARKS: Final = [("comma", _("Comma: 1.234,50")), ("point", _("Point: 1,234.50"))]
DATE_ORDERS: Final = [
    ("day-first", _("Day first: 31/12/2026")),
    ("month-first", _("Month first: 12/31/2026")),
]
ENCODINGS: Final = [
    ("utf-8", _("Unicode (UTF-8)")),
    ("cp1250", _("Central European (Windows-1250)")),
    ("iso8859-2", _("Central European (ISO 8859-2)")),
    ("cp1252", _("Western European (Windows-1252)")),
]


def _classes_by_market() -> list[tuple[str, object]]:
    book = rulebook.load()
    groups: list[tuple[str, object]] = [("", gettext("As the file shows, or else main market"))]
    for market in book.markets.values():
        title = gettext(market.title)
        classes = [each for each in book.classes.values() if each.market == market.key]
        groups.append((title, [(each.key, f"{title}: {gettext(each.title)}") for each in classes]))
    return groups


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("File"),
        help_text=_("Excel, OpenDocument, CSV or a web page's table, up to 10 MB."),
    )
    default_class = forms.ChoiceField(
        label=_("Class"),
        choices=_classes_by_market,
        required=False,
        help_text=_("For the rows that name neither a class nor a market."),
    )
    decimal = forms.TypedChoiceField(
        label=_("Decimal mark"),
        choices=[_FROM_THE_FILE, *DECIMAL_MARKS],
        required=False,
        empty_value=None,
    )
    dates = forms.TypedChoiceField(
        label=_("Dates"), choices=[_FROM_THE_FILE, *DATE_ORDERS], required=False, empty_value=None
    )
    encoding = forms.TypedChoiceField(
        label=_("Text encoding"),
        choices=[_FROM_THE_FILE, *ENCODINGS],
        required=False,
        empty_value=None,
    )
