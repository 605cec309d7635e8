import django_filters
from django.db.models import Case, Q, QuerySet, When
from rest_framework import serializers, viewsets
from rest_framework.permissions import AllowAny

from exchange.trading import marks
from exchange.trading.api.fields import ScaledField
from exchange.trading.models import Instrument, Mark


class MarkSerializer(serializers.ModelSerializer[Mark]):
    class Meta:
        model = Mark
        fields = ["code", "explanation", "source", "first_day", "last_day"]


class InstrumentSerializer(serializers.ModelSerializer[Instrument]):
    market_title = serializers.CharField()
    class_title = serializers.CharField()
    kind = serializers.CharField(source="trading_class.kind")
    reference = ScaledField(help_text="The reference price of the latest trading day.")
    par = ScaledField(allow_null=True, help_text="Debt is quoted in percent of this.")
    marks = MarkSerializer(source="shown_marks", many=True, help_text="Those shown today.")

    class Meta:
        model = Instrument
        fields = [
            *("symbol", "isin", "name", "market", "market_title", "class", "class_title", "kind"),
            *("currency", "reference", "issued", "par", "first_day", "last_day", "excluded_on"),
            "marks",
        ]
        extra_kwargs = {"class": {"source": "class_key"}}


class InstrumentFilter(django_filters.FilterSet):  # type: ignore[misc]
    search = django_filters.CharFilter(method="matching", help_text="In the symbol, name or ISIN.")
    market = django_filters.CharFilter()
    isin = django_filters.CharFilter()
    symbols = django_filters.BaseInFilter("symbol")

    def matching(self, rows: QuerySet[Instrument], name: str, text: str) -> QuerySet[Instrument]:
        """Symbols that begin with the text come first, and so the exact one before all others."""
        found = Q(symbol__icontains=text) | Q(name__icontains=text) | Q(isin__icontains=text)
        closeness = Case(When(symbol__istartswith=text, then=0), default=1)
        return rows.filter(found).order_by(closeness, "symbol")


class InstrumentViewSet(viewsets.ReadOnlyModelViewSet[Instrument]):
    """Listed instruments. One that has been excluded is found only by its symbol."""

    permission_classes = [AllowAny]
    serializer_class = InstrumentSerializer
    filterset_class = InstrumentFilter
    lookup_field = "symbol"
    lookup_value_regex = r"[\w.-]+"

    def get_queryset(self) -> QuerySet[Instrument]:
        rows = Instrument.objects.listed() if self.action == "list" else Instrument.objects.all()
        return marks.attach(rows)
