"""Importing over REST: upload a file for its preview, then confirm it."""

from http import HTTPStatus
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts import access
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.tables import TableError
from exchange.trading.importing import forms, uploads
from exchange.trading.importing.planning import Item, Plan, Status
from exchange.web.errors import ErrorSerializer


class ImportUploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    default_class = serializers.CharField(
        required=False, max_length=64, help_text="For rows that name neither a class nor a market."
    )
    decimal = serializers.ChoiceField(forms.DECIMAL_MARKS, required=False)
    dates = serializers.ChoiceField(forms.DATE_ORDERS, required=False)
    encoding = serializers.ChoiceField(forms.ENCODINGS, required=False)


class ImportedInstrumentSerializer(serializers.Serializer[Item]):
    symbol = serializers.CharField(source="instrument.symbol")
    isin = serializers.CharField(source="instrument.isin")
    name = serializers.CharField(source="instrument.name")
    class_key = serializers.CharField(source="instrument.trading_class.key")
    currency = serializers.CharField(source="instrument.currency")
    reference = serializers.SerializerMethodField()
    par = serializers.SerializerMethodField()
    band = serializers.IntegerField(source="instrument.band")
    issued = serializers.IntegerField(source="instrument.issued", allow_null=True)
    standing = serializers.ChoiceField(
        [status.value for status in Status],
        source="status",
        help_text="Before the import. Only a new instrument is imported.",
    )

    def get_reference(self, item: Item) -> str:
        return money.to_text(item.instrument.reference)

    def get_par(self, item: Item) -> str | None:
        return money.to_text(item.instrument.par) if item.instrument.par else None


class ImportSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    new = serializers.IntegerField()
    left_alone = serializers.IntegerField()
    notices = serializers.ListField(child=serializers.CharField())
    instruments = ImportedInstrumentSerializer(many=True)


class _ImportView(APIView):
    roles = uploads.ROLES

    def handle_exception(self, exc: Exception) -> Response:
        if not isinstance(exc, TableError):
            return super().handle_exception(exc)
        message = _("Nothing was imported. %(problem)s") % {"problem": exc.problems[0]}
        fields = {"file": [str(problem) for problem in exc.problems]}
        body = Refusal("invalid_file", message).as_json() | {"fields": fields}
        return Response(body, HTTPStatus.UNPROCESSABLE_ENTITY)


class Preview(_ImportView):
    parser_classes = (MultiPartParser,)

    @extend_schema(
        request=ImportUploadSerializer, responses={201: ImportSerializer, 422: ErrorSerializer}
    )
    def post(self, request: Request) -> Response:
        """Upload a file of instruments and see what it would do. Nothing is listed yet."""
        upload = ImportUploadSerializer(data=request.data)
        upload.is_valid(raise_exception=True)
        upload_id, plan = uploads.receive(access.user_of(request), **upload.validated_data)
        return _answer(upload_id, plan, HTTPStatus.CREATED)


class Confirm(_ImportView):
    @extend_schema(
        request=None, responses={200: ImportSerializer, 404: ErrorSerializer, 422: ErrorSerializer}
    )
    def post(self, request: Request, id: UUID) -> Response:
        """List the new instruments in your latest upload, within an hour of it."""
        return _answer(id, uploads.confirm(access.user_of(request), id), HTTPStatus.OK)


def _answer(upload_id: UUID, plan: Plan, status: int) -> Response:
    answer = {
        "id": upload_id,
        "new": len(plan.new),
        "left_alone": len(plan.left_alone),
        "notices": [*plan.roundings, *plan.notices],
        "instruments": plan.items,
    }
    return Response(ImportSerializer(answer).data, status)
