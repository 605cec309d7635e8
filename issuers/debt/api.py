from collections.abc import Sequence
from typing import Any

from django.http import FileResponse, Http404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.access import user_of
from exchange.board.api import CaseViewSet
from exchange.refusal import Refusal
from exchange.tables import Hints, TableError
from exchange.tables.limits import MAX_BYTES
from exchange.trading import interest, rules
from exchange.trading.api.fields import ScaledField
from exchange.trading.importing.forms import DATE_ORDERS, DECIMAL_MARKS, ENCODINGS
from exchange.trading.models import Instrument, InterestTable
from exchange.web.endpoints import validated
from issuers.debt import bonds, deadlines, drafting, files, publishing, redemption, standing
from issuers.debt.forms import AMOUNT, FACTOR, RATE
from issuers.instrument_questions import day as day_field

_ISIN = OpenApiParameter("isin", str, "path")


def _day(**options: Any) -> serializers.DateField:
    return serializers.DateField(validators=day_field().validators, **options)


def _decimal(limits: dict[str, Any], **options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(max_digits=20, **limits, **options)


class AccrualSerializer(serializers.Serializer[Any]):
    day = serializers.DateField()
    accrued = ScaledField(help_text="On one bond, for a trade that settles on this day.")
    par = ScaledField(help_text="Before indexation.")
    factor = serializers.DecimalField(max_digits=None, decimal_places=None)


class PeriodSerializer(serializers.ModelSerializer[InterestTable]):
    rate = ScaledField(allow_null=True, help_text="In percent a year.")

    class Meta:
        model = InterestTable
        exclude = ["figures", "published_by"]


class InterestTableSerializer(PeriodSerializer):
    days = AccrualSerializer(source="accruals", many=True)


class InterestTermsSerializer(serializers.Serializer[Any]):
    accrues_from = _day()
    maturity = _day()
    months = serializers.ChoiceField(drafting.Frequency.choices, help_text="In a period.")
    day_count = serializers.ChoiceField(drafting.DayCount.choices)
    par = _decimal(AMOUNT)
    rate = _decimal(RATE, help_text="In percent a year.")
    floating = serializers.BooleanField(required=False, help_text="Drafts only one period.")
    record_days = serializers.IntegerField(
        min_value=1, max_value=drafting.MAX_RECORD_DAYS, required=False
    )
    since = _day(required=False)
    until = _day(required=False)
    first_factor = _decimal(FACTOR, required=False)
    last_factor = _decimal(FACTOR, required=False)
    instalment = _decimal(AMOUNT, required=False)
    instalment_on = _day(required=False)
    publish = serializers.BooleanField(default=False)


class InterestFileSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    decimal = serializers.ChoiceField(DECIMAL_MARKS, default=None)
    dates = serializers.ChoiceField(DATE_ORDERS, default=None)
    encoding = serializers.ChoiceField(ENCODINGS, default=None)
    publish = serializers.BooleanField(default=False)


class TableDutySerializer(serializers.Serializer[standing.Standing]):
    symbol = serializers.CharField(source="bond.symbol")
    isin = serializers.CharField(source="bond.isin")
    due_at = serializers.DateTimeField(allow_null=True)
    is_late = serializers.BooleanField()
    resumes_on = serializers.DateField(allow_null=True)


class SettlementDaySerializer(serializers.Serializer[Any]):
    day = _day(required=False, help_text="By default, that of today's trades.")


class InterestTableViewSet(viewsets.ReadOnlyModelViewSet[InterestTable]):
    """Published tables, one for each period. Where two overlap, the higher id holds."""

    permission_classes = [AllowAny]
    queryset = InterestTable.objects.all()
    filterset_fields = ["isin"]
    lookup_value_regex = "[0-9]{1,18}"

    def get_serializer_class(self) -> type[PeriodSerializer]:
        return PeriodSerializer if self.action == "list" else InterestTableSerializer


class BondViewSet(viewsets.GenericViewSet[Any]):
    roles = bonds.PUBLISHERS
    queryset = Instrument.objects.none()
    serializer_class = TableDutySerializer
    filter_backends = ()
    lookup_field = "isin"
    lookup_value_regex = "[A-Z0-9]+"

    def list(self, request: Request) -> Response:
        """Your bonds, with the deadline for each one's next table."""
        page = self.paginate_queryset(standing.of(bonds.own(user_of(request))))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)

    @extend_schema(parameters=[_ISIN, SettlementDaySerializer], responses=AccrualSerializer)
    @action(["GET"], detail=True, permission_classes=[AllowAny])
    def accrued(self, request: Request, isin: str) -> Response:
        """The figures for one settlement day."""
        bond, query = bonds.find(isin), SettlementDaySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        day = query.validated_data.get("day") or deadlines.first_settlement(bond, rules.calendar())
        if accrual := interest.on(isin, day):
            return Response(AccrualSerializer(accrual).data)
        raise Http404

    @extend_schema(
        parameters=[_ISIN, OpenApiParameter("file_type", str, enum=["xlsx", "csv"])],
        responses=OpenApiTypes.BINARY,
    )
    @action(["GET"], detail=True, permission_classes=[AllowAny])
    def export(self, request: Request, isin: str) -> FileResponse:
        """Every published day, as a spreadsheet."""
        return files.export(bonds.find(isin).isin, request.query_params.get("file_type", "xlsx"))

    @extend_schema(
        parameters=[_ISIN],
        request=InterestTermsSerializer,
        responses=InterestTableSerializer(many=True),
    )
    @action(["POST"], detail=True, pagination_class=None)
    def draft(self, request: Request, isin: str) -> Response:
        """Work out tables from the terms. Only with `publish` are they kept."""
        bond = bonds.to_publish_for(user_of(request), isin)
        given = validated(InterestTermsSerializer, request)
        publish = given.pop("publish")
        return _answer(request, bond, drafting.draft(isin, drafting.Terms(**given)), publish)

    @extend_schema(
        parameters=[_ISIN],
        request=InterestFileSerializer,
        responses=InterestTableSerializer(many=True),
    )
    @action(["POST"], detail=True, parser_classes=[MultiPartParser], pagination_class=None)
    def upload(self, request: Request, isin: str) -> Response:
        """Read tables from a CSV or Excel file. Only with `publish` are they kept."""
        bond = bonds.to_publish_for(user_of(request), isin)
        given = validated(InterestFileSerializer, request)
        hints = Hints(given["decimal"], given["dates"], given["encoding"])
        try:
            read = files.read(given["file"].read(MAX_BYTES + 1), bond, hints)
        except TableError as error:
            raise Refusal("unreadable", " ".join(map(str, error.problems)), field="file") from None
        return _answer(request, bond, read.rows, given["publish"])


class RedemptionViewSet(CaseViewSet):
    """Notices of redemption, maturity and liquidation."""

    procedure_keys = (redemption.KEY,)


def _answer(
    request: Request, bond: Instrument, tables: Sequence[InterestTable], publish: bool
) -> Response:
    if not publish:
        publishing.check(bond, tables, user_of(request))
        return Response(InterestTableSerializer(tables, many=True).data)
    saved = publishing.publish(bond, tables, user_of(request))
    return Response(InterestTableSerializer(saved, many=True).data, status.HTTP_201_CREATED)
