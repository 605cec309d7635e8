"""Listing in the REST API."""

from http import HTTPStatus
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.access import user_of
from exchange.accounts.roles import ISSUER_ROLES
from exchange.board.api import CaseViewSet
from exchange.board.api.outputs import CaseFileSerializer
from exchange.refusal import Refusal
from exchange.tables import Hints, TableError
from exchange.tables.limits import MAX_BYTES
from exchange.trading.importing import forms
from exchange.web.endpoints import validated
from exchange.web.errors import ErrorSerializer
from listings import applications, rate_files, rates
from listings.models import RATE_PLACES, Admission, ExchangeRate, Introduction, Suspension
from listings.procedures import MEASURES
from listings.readers import READERS, readable

_RESOLVED = ("id", "case", "resolution", "resolution_number")
_ISSUE = (*_RESOLVED, "issuer", "market", "kind", "series", "isin", "quantity")


class ApplicationViewSet(CaseViewSet):
    """Applications for admission or introduction. Open one with `kind`, `market` and `purpose`."""

    procedure_keys = (applications.KEY,)
    roles = READERS


class MeasureViewSet(CaseViewSet):
    """Requests and motions to suspend, resume or exclude. `instrument` is a symbol."""

    procedure_keys = tuple(measure.key for measure in MEASURES)
    roles = READERS


class _ResolvedSerializer(serializers.ModelSerializer[Any]):
    case = serializers.IntegerField(source="resolution.case_id")
    resolution_number = serializers.CharField(source="resolution.number")


class AdmissionSerializer(_ResolvedSerializer):
    class Meta:
        model = Admission
        fields = _ISSUE


class IntroductionSerializer(_ResolvedSerializer):
    listed = serializers.SerializerMethodField()

    class Meta:
        model = Introduction
        fields = (*_ISSUE, "symbol", "further_series", "first_day", "last_day", "listed")

    def get_listed(self, introduction: Introduction) -> bool:
        return introduction.instrument_id is not None


class SuspensionSerializer(_ResolvedSerializer):
    symbol = serializers.CharField(source="instrument.symbol")

    class Meta:
        model = Suspension
        fields = (*_RESOLVED, "symbol", "since", "until", "pending_exclusion", "ended_on")


class _Records(viewsets.ReadOnlyModelViewSet[Any]):
    roles: Any = READERS
    owner = "issuer"
    lookup_value_regex = "[0-9]+"

    def get_queryset(self) -> QuerySet[Any]:
        return readable(super().get_queryset(), user_of(self.request), self.owner)


class AdmissionViewSet(_Records):
    """What the Board has admitted to the regulated market."""

    queryset = Admission.objects.select_related("resolution")
    serializer_class = AdmissionSerializer
    roles = {"introduce": ISSUER_ROLES, "*": READERS}

    @extend_schema(request=None, responses={201: CaseFileSerializer})
    @action(["POST"], detail=True)
    def introduce(self, request: Request, pk: str) -> Response:
        """Open an application for introduction, filled in with the admission's facts."""
        case = applications.start_introduction(user_of(request), self.get_object())
        body = CaseFileSerializer(case, context={"request": request}).data
        return Response(body, HTTPStatus.CREATED)


class IntroductionViewSet(_Records):
    """What the Board has introduced, whether or not it trades yet."""

    queryset = Introduction.objects.select_related("resolution")
    serializer_class = IntroductionSerializer
    filterset_fields = ["isin", "market"]


class SuspensionViewSet(_Records):
    """The Board's suspensions. One without `ended_on` is in force."""

    queryset = Suspension.objects.select_related("resolution", "instrument")
    serializer_class = SuspensionSerializer
    owner = "instrument__issuer"


class RateSerializer(serializers.Serializer[Any]):
    day = serializers.DateField()
    currency = serializers.CharField(max_length=3)
    rate = serializers.DecimalField(
        RATE_PLACES + 2, RATE_PLACES, normalize_output=True, help_text="Złoty for one unit."
    )


class RateFileSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    decimal = serializers.ChoiceField(forms.DECIMAL_MARKS, required=False)
    dates = serializers.ChoiceField(forms.DATE_ORDERS, required=False)
    encoding = serializers.ChoiceField(forms.ENCODINGS, required=False)


class RatesRecordedSerializer(serializers.Serializer[Any]):
    added = serializers.IntegerField()
    corrected = serializers.IntegerField()
    unchanged = serializers.IntegerField()


class RateViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[ExchangeRate]):
    """NBP average rates, newest first."""

    queryset = ExchangeRate.objects.all()
    serializer_class = RateSerializer
    filterset_fields = ["day", "currency"]
    roles = {"list": (*READERS, *rates.KEEPERS), "*": rates.KEEPERS}

    @extend_schema(responses={200: RatesRecordedSerializer})
    def create(self, request: Request) -> Response:
        """Enter or correct a rate."""
        quote = rates.Quote(**validated(RateSerializer, request))
        return Response(rates.record([quote], user_of(request))._asdict())

    @extend_schema(
        request=RateFileSerializer, responses={200: RatesRecordedSerializer, 422: ErrorSerializer}
    )
    @action(["POST"], detail=False, url_path="import", parser_classes=[MultiPartParser])
    def import_file(self, request: Request) -> Response:
        """Import NBP's yearly archive, or a list with the columns Date, Code and Rate."""
        options = validated(RateFileSerializer, request)
        content = options.pop("file").read(MAX_BYTES + 1)
        try:
            table = rate_files.read(content, Hints(**options))
        except TableError as error:
            refusal = Refusal("invalid_file", _("Nothing was imported. %s") % error.problems[0])
            body = refusal.as_json() | {"fields": {"file": list(map(str, error.problems))}}
            return Response(body, refusal.status)
        return Response(rates.record(table.rows, user_of(request))._asdict())
