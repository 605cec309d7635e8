from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, Http404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.access import user_of
from exchange.accounts.roles import Role
from exchange.engine.wire.fields import MAX_SHORT_CODE
from exchange.refusal import Refusal
from exchange.tables import Hints, TableError
from exchange.tables.limits import MAX_BYTES
from exchange.trading.importing.forms import ENCODINGS
from exchange.trading.models import Participant
from exchange.web.endpoints import validated
from members import audience
from members.brokers.api import SPREADSHEET, ExportSerializer
from members.codes import gaps, mappings, providing, reading
from members.models import CodeGap, CodeType, LongCode

MAX_AT_ONCE = 1_000


class ShortCodeSerializer(serializers.ModelSerializer[LongCode]):
    member = serializers.CharField(source="participant.code")

    class Meta:
        model = LongCode
        fields = ("member", "short_code", "type", "provided_at")


class MappingSerializer(serializers.Serializer[Any]):
    short_code = serializers.IntegerField()
    type = serializers.ChoiceField(CodeType.choices)
    long_code = serializers.CharField(max_length=100)

    def validate(self, attrs: dict[str, Any]) -> mappings.Mapping:
        try:
            return mappings.checked(**attrs)
        except Refusal as refusal:
            raise serializers.ValidationError({refusal.field or "": str(refusal)}) from None


class DeliverySerializer(serializers.Serializer[Any]):
    codes = serializers.ListField(child=MappingSerializer(), min_length=1, max_length=MAX_AT_ONCE)
    correct = serializers.BooleanField(default=False, help_text="Replace earlier long codes.")


class CodeFileSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    correct = serializers.BooleanField(default=False)
    encoding = serializers.ChoiceField(ENCODINGS, default=None)


class CodeTallySerializer(serializers.Serializer[Any]):
    added = serializers.IntegerField()
    corrected = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    passed_over = serializers.ListField(child=serializers.CharField(), required=False)


class CodeExportSerializer(ExportSerializer):
    purpose = serializers.CharField(max_length=300, default="", help_text="Staff must give one.")


class CodeReadingSerializer(CodeExportSerializer):
    file_type = None  # type: ignore[assignment]
    short_codes = serializers.ListField(
        child=serializers.IntegerField(min_value=0, max_value=MAX_SHORT_CODE),
        min_length=1,
        max_length=MAX_AT_ONCE,
    )


class LongCodesSerializer(serializers.Serializer[Any]):
    codes = MappingSerializer(many=True)


class ShortCodes(mixins.ListModelMixin, viewsets.GenericViewSet[LongCode]):
    """The short codes that have a long code. Only `read/` and `export/` give the long ones."""

    roles = dict.fromkeys(("list", "read", "export"), reading.READERS) | {
        "*": (Role.SUPERVISING_BROKER,)
    }
    queryset = LongCode.objects.none()
    serializer_class = ShortCodeSerializer
    filterset_fields = ["type", "participant__code"]

    def get_queryset(self) -> QuerySet[LongCode]:
        members = audience.members_for(user_of(self.request))
        held = LongCode.objects.filter(participant__in=members, corrected_at=None)
        return held.select_related("participant")

    @extend_schema(request=DeliverySerializer, responses={200: CodeTallySerializer})
    def create(self, request: Request) -> Response:
        """Provide long codes. If one is refused, none is kept."""
        given = validated(DeliverySerializer, request)
        tally = providing.provide(user_of(request), given["codes"], correct=given["correct"])
        return Response(tally._asdict())

    @extend_schema(request=CodeFileSerializer, responses=CodeTallySerializer)
    @action(["POST"], detail=False, url_path="import", parser_classes=[MultiPartParser])
    def import_file(self, request: Request) -> Response:
        """Upload a table with the columns Short code, Type and Long code."""
        given = validated(CodeFileSerializer, request)
        content, hints = given["file"].read(MAX_BYTES + 1), Hints(encoding=given["encoding"])
        try:
            tally, passed_over = providing.upload(
                user_of(request), content, correct=given["correct"], hints=hints
            )
        except TableError as error:
            refusal = Refusal("invalid_file", _("Nothing was imported. %s") % error.problems[0])
            body = refusal.as_json() | {"fields": {"file": list(map(str, error.problems))}}
            return Response(body, refusal.status)
        return Response({**tally._asdict(), "passed_over": passed_over})

    @extend_schema(request=CodeReadingSerializer, responses=LongCodesSerializer)
    @action(["POST"], detail=False)
    def read(self, request: Request) -> Response:
        """The long codes of some short codes. The reading is logged."""
        asked = validated(CodeReadingSerializer, request)
        found = reading.long_codes(
            user_of(request), self._member(asked), asked["short_codes"], purpose=asked["purpose"]
        )
        body = LongCodesSerializer({"codes": found.values()}).data
        return Response(body, headers={"Cache-Control": "no-store"})

    @extend_schema(request=CodeExportSerializer, responses=SPREADSHEET)
    @action(["POST"], detail=False)
    def export(self, request: Request) -> FileResponse:
        """All of one member's codes, as Excel or CSV. The reading is logged."""
        asked = validated(CodeExportSerializer, request)
        member = self._member(asked)
        return reading.export(user_of(request), member, asked["file_type"], asked["purpose"])

    def _member(self, asked: dict[str, Any]) -> Participant:
        if member := audience.member_at(user_of(self.request), asked["member"]):
            return member
        raise Http404


class CodeGapSerializer(serializers.ModelSerializer[CodeGap]):
    member = serializers.CharField(source="participant.code")

    class Meta:
        model = CodeGap
        fields = ("member", "short_code", "first_used_at", "due_at", "escalated")


class MissingLongCodes(mixins.ListModelMixin, viewsets.GenericViewSet[CodeGap]):
    """Short codes that orders have used and that have no long code, soonest due first."""

    roles = reading.READERS
    queryset = CodeGap.objects.none()
    serializer_class = CodeGapSerializer
    filterset_fields = ["escalated", "participant__code"]

    def get_queryset(self) -> QuerySet[CodeGap]:
        members = audience.members_for(user_of(self.request))
        return gaps.open_gaps().filter(participant__in=members).select_related("participant")
