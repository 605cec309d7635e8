"""Contract notes, obligations, objections and clearing files over REST."""

from collections.abc import Sequence
from typing import Any, Final

from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from exchange import clock
from exchange.accounts.access import user_of
from exchange.accounts.roles import MEMBER_ROLES, TRADING_ROLES, Role
from exchange.posttrade.models import ClearingFile, ContractNote, Objection
from exchange.posttrade.notes import clearing, exports, objections, searches, statements
from exchange.trading.api.fields import InstantField, ScaledField
from exchange.trading.api.member import require_current_tables
from exchange.web.endpoints import validated

_FILE: Final = {(200, "application/octet-stream"): OpenApiTypes.BINARY}
_FILE_TYPE: Final = OpenApiParameter("file_type", str, description="xlsx (the default) or csv")


class ObjectionSerializer(serializers.ModelSerializer[Objection]):
    class Meta:
        model = Objection
        fields = ["id", "note", "text", "raised_at", "answer", "answered_at"]


class NoteTextSerializer(serializers.Serializer[Any]):
    text = serializers.CharField(max_length=2_000)


class ContractNoteSerializer(serializers.ModelSerializer[ContractNote]):
    trade = serializers.IntegerField(source="trade_number")
    status = serializers.CharField(help_text=", ".join(exports.STATUSES))
    symbol = serializers.CharField(source="instrument_id")
    side = serializers.CharField(help_text="buy or sell")
    kind = serializers.CharField()
    account = serializers.CharField()
    at = InstantField(source="at_ms")
    price = ScaledField()
    par = ScaledField(allow_null=True)
    indexation = serializers.SerializerMethodField()
    accrued = ScaledField(allow_null=True, help_text="On one bond. Null without a table.")
    settlement_price = ScaledField(source="unit_price")
    amount = ScaledField(help_text="What the buyer pays the seller.")
    order_id = serializers.CharField(source="plain_order_id")
    order_at = InstantField(source="order_ms")
    object_by = serializers.DateTimeField(allow_null=True)
    objection = ObjectionSerializer(allow_null=True)
    cancelled_at = InstantField(source="cancelled_ms", allow_null=True)

    class Meta:
        model = ContractNote
        fields = [
            *("number", "trade", "status", "at", "day", "settles_on", "symbol", "isin", "kind"),
            *("side", "qty", "price", "par", "indexation", "accrued", "settlement_price"),
            *("amount", "currency", "member", "client", "account"),
            *("order_number", "order_id", "order_at", "object_by", "objection", "cancelled_at"),
        ]

    @extend_schema_field({"type": "string", "format": "decimal", "nullable": True})
    def get_indexation(self, note: ContractNote) -> str | None:
        return note.factor or None


class ContractNoteViewSet(viewsets.ReadOnlyModelViewSet[ContractNote]):
    """Your firm's contract notes, newest first."""

    roles = {"objection": MEMBER_ROLES, "*": TRADING_ROLES}
    serializer_class = ContractNoteSerializer
    filterset_class = searches.NoteSearch
    lookup_field = "number"

    def get_queryset(self) -> QuerySet[ContractNote]:
        if getattr(self, "swagger_fake_view", False):
            return ContractNote.objects.none()
        notes = statements.notes_for(user_of(self.request))
        require_current_tables()
        return notes

    @extend_schema(parameters=[_FILE_TYPE], responses=_FILE, filters=True)
    @action(["GET"], False)
    def export(self, request: Request) -> HttpResponseBase:
        """The same notes as a spreadsheet."""
        notes = self.filter_queryset(self.get_queryset())
        return exports.of_notes(notes, request.query_params.get("file_type", "xlsx"))

    @extend_schema(request=NoteTextSerializer, responses={201: ObjectionSerializer})
    @action(["POST"], True)
    def objection(self, request: Request, number: str) -> Response:
        """Object to a note within 30 minutes of its trade."""
        note, body = self.get_object(), validated(NoteTextSerializer, request)
        raised = objections.object_to(note, user_of(request), body["text"])
        return Response(ObjectionSerializer(raised).data, status.HTTP_201_CREATED)


class ObligationQuerySerializer(serializers.Serializer[Any]):
    day = serializers.DateField(required=False, help_text="One trading day's statement.")
    since = serializers.DateField(
        required=False, help_text="The first settlement date. Without `day`, today by default."
    )


class ObligationSerializer(serializers.Serializer[Any]):
    settles_on = serializers.DateField()
    isin = serializers.CharField()
    symbol = serializers.CharField()
    notes = serializers.IntegerField()
    bought = serializers.IntegerField()
    sold = serializers.IntegerField()
    securities = serializers.IntegerField(help_text="To receive, or below zero to deliver.")
    paid = ScaledField()
    received = ScaledField()
    cash = ScaledField(help_text="To receive, or below zero to pay.")
    currency = serializers.CharField()


class ObligationViewSet(viewsets.GenericViewSet[ContractNote]):
    roles = TRADING_ROLES
    serializer_class = ObligationSerializer
    queryset = ContractNote.objects.none()

    @extend_schema(parameters=[ObligationQuerySerializer])
    def list(self, request: Request) -> Response:
        """Your firm's net securities and cash, by settlement date and ISIN."""
        rows: Any = self._positions(request)
        page = self.paginate_queryset(rows)
        return self.get_paginated_response(ObligationSerializer(page, many=True).data)

    @extend_schema(parameters=[ObligationQuerySerializer, _FILE_TYPE], responses=_FILE)
    @action(["GET"], False)
    def export(self, request: Request) -> HttpResponseBase:
        """The same rows as a spreadsheet."""
        file_type = request.query_params.get("file_type", "xlsx")
        return exports.of_positions("obligations", self._positions(request), file_type)

    def _positions(self, request: Request) -> Sequence[statements.Position]:
        query = ObligationQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        notes, asked = statements.notes_for(user_of(request)), query.validated_data
        require_current_tables()
        if "day" in asked:
            notes = notes.filter(day=asked["day"])
        since = asked.get("since", asked.get("day", clock.today()))
        return statements.positions(notes.filter(settles_on__gte=since))


class ChairsObjectionSerializer(ObjectionSerializer):
    contract_note = ContractNoteSerializer(source="note")

    class Meta(ObjectionSerializer.Meta):
        fields = [*ObjectionSerializer.Meta.fields, "contract_note"]


class ObjectionViewSet(viewsets.ReadOnlyModelViewSet[Objection]):
    """Members' objections to their notes, for the chair."""

    roles = (Role.CHAIR,)
    serializer_class = ChairsObjectionSerializer
    queryset = Objection.objects.select_related("note")

    @extend_schema(request=NoteTextSerializer)
    @action(["POST"], True)
    def answer(self, request: Request, pk: str) -> Response:
        """Tell the member what happens next."""
        objection, body = self.get_object(), validated(NoteTextSerializer, request)
        objections.answer(objection, user_of(request), body["text"])
        return Response(self.get_serializer(self.get_object()).data)


class ClearingFileSerializer(serializers.ModelSerializer[ClearingFile]):
    differences = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = ClearingFile
        fields = [
            *("id", "day", "version", "issued_at", "trades", "cancelled", "batch"),
            *("differences", "sha256"),
        ]


class ClearingDaySerializer(serializers.Serializer[Any]):
    day = serializers.DateField()


class ClearingFileViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[ClearingFile]):
    """The files for the central counterparty, latest first."""

    roles = {"create": (Role.CHAIR,), "*": clearing.READERS}
    serializer_class = ClearingFileSerializer
    queryset = ClearingFile.objects.defer("compressed")

    @extend_schema(request=ClearingDaySerializer)
    def create(self, request: Request) -> Response:
        """Draw up a day's file now, without waiting for the cut-off."""
        day = validated(ClearingDaySerializer, request)["day"]
        file = clearing.issue_now(day, user_of(request))
        return Response(ClearingFileSerializer(file).data, status.HTTP_201_CREATED)

    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.BINARY})
    @action(["GET"], True)
    def content(self, request: Request, pk: str) -> HttpResponseBase:
        """The file itself."""
        return clearing.download(self.get_object())
