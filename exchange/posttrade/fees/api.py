from typing import Any

from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange import clock
from exchange.accounts.access import user_of
from exchange.accounts.models import Organisation
from exchange.posttrade.fees import accounts, billing, documents
from exchange.posttrade.fees.accounts import BOOKKEEPERS, PAYERS, READERS
from exchange.posttrade.fees.schedule import Schedule, market_titles
from exchange.posttrade.fees.searches import InvoiceSearch
from exchange.posttrade.models import Charge, Invoice, InvoiceCurrency
from exchange.trading.api.fields import ScaledField
from exchange.web.endpoints import validated


class InvoicePartySerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    address = serializers.CharField()
    country = serializers.CharField()
    lei = serializers.CharField()


class InvoiceLineSerializer(serializers.Serializer[Any]):
    market = serializers.CharField()
    fee = serializers.CharField()
    text = serializers.CharField()
    working = serializers.CharField()
    rule = serializers.CharField(source="source")
    amount = ScaledField(help_text="In the invoice's currency.")
    amount_pln = ScaledField()


class InvoiceSerializer(serializers.ModelSerializer[Invoice]):
    number = serializers.CharField()
    seller = InvoicePartySerializer()
    buyer = InvoicePartySerializer()
    lines = InvoiceLineSerializer(many=True)
    currency = serializers.CharField()
    total = ScaledField(help_text="Negative for a credit note.")
    total_pln = ScaledField()
    state = serializers.CharField(help_text="open, overdue, credit or settled.")
    paid_on = serializers.DateField(allow_null=True)

    class Meta:
        model = Invoice
        exclude = ("year", "serial")


class ChargeSerializer(serializers.ModelSerializer[Charge]):
    fee = serializers.CharField()
    rule = serializers.CharField(source="source")
    basis = ScaledField(help_text="In PLN: a trade's value, or the price of a whole period.")
    amount = ScaledField(help_text="In PLN.")

    class Meta:
        model = Charge
        fields = (
            *("id", "corrects", "market", "fee", "arose_on", "trade_number"),
            *("text", "detail", "working", "rule", "basis", "amount"),
        )


class InvoicePaymentSerializer(serializers.Serializer[Any]):
    paid_on = serializers.DateField(allow_null=True, help_text="Null takes a payment back.")


class BillingRunSerializer(serializers.Serializer[Any]):
    invoices = InvoiceSerializer(many=True)
    obstacles = serializers.ListField(child=serializers.CharField())


class FeeAccountSerializer(serializers.Serializer[Any]):
    currency = serializers.ChoiceField(InvoiceCurrency.choices)
    member_elsewhere = serializers.BooleanField(help_text="Only the exchange sets it.")
    shared_terminals = serializers.IntegerField(
        min_value=0, max_value=accounts.MAX_SHARED_TERMINALS, help_text="Only the exchange sets it."
    )


class TariffSerializer(serializers.Serializer[Any]):
    market = serializers.CharField()
    fee = serializers.CharField()
    start = serializers.DateField()
    figures = serializers.DictField(child=serializers.CharField())
    text = serializers.CharField(source="__str__")
    rule = serializers.CharField(source="source")


class FeeScheduleDaySerializer(serializers.Serializer[Any]):
    day = serializers.DateField(required=False, help_text="Today, unless given.")


class FeeScheduleSerializer(FeeScheduleDaySerializer):
    in_force = TariffSerializer(many=True)
    coming = TariffSerializer(many=True)


class InvoiceViewSet(viewsets.ReadOnlyModelViewSet[Invoice]):
    """Your organisation's invoices, newest first. The exchange's staff see everybody's."""

    roles = {"payment": BOOKKEEPERS, "bill": BOOKKEEPERS, "*": READERS}
    queryset = Invoice.objects.none()
    serializer_class = InvoiceSerializer
    filterset_class = InvoiceSearch
    lookup_value_regex = "[0-9]+"

    def get_queryset(self) -> QuerySet[Invoice]:
        return accounts.invoices_for(user_of(self.request))

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(["GET"], detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponseBase:
        return documents.as_pdf(self.get_object())

    @extend_schema(
        parameters=[OpenApiParameter("file_type", description="xlsx or csv, for a file.")],
        responses=ChargeSerializer(many=True),
        filters=False,
    )
    @action(["GET"], detail=True)
    def charges(self, request: Request, pk: str) -> HttpResponseBase:
        """What the invoice's lines are made of: a row for each side of a trade."""
        invoice = self.get_object()
        if file_type := request.query_params.get("file_type"):
            return documents.charges(invoice, file_type)
        charges: Any = invoice.charges.all()
        page: Any = self.paginate_queryset(charges)
        return self.get_paginated_response(ChargeSerializer(page, many=True).data)

    @extend_schema(request=InvoicePaymentSerializer)
    @action(["POST"], detail=True)
    def payment(self, request: Request, pk: str) -> Response:
        """Record that the invoice was settled in full."""
        paid_on = validated(InvoicePaymentSerializer, request)["paid_on"]
        accounts.record_payment(self.get_object(), user_of(request), paid_on)
        return Response(InvoiceSerializer(self.get_object()).data)

    @extend_schema(request=None, responses=BillingRunSerializer)
    @action(["POST"], detail=False)
    def bill(self, request: Request) -> Response:
        """Issue every invoice that is due now, without waiting for the next periodic run."""
        return Response(BillingRunSerializer(billing.run(user_of(request))).data)


class FeeAccountViewSet(viewsets.GenericViewSet[Organisation]):
    """How an organisation is billed, by the organisation's id."""

    roles = (*BOOKKEEPERS, *PAYERS)
    queryset = Organisation.objects.none()
    serializer_class = FeeAccountSerializer
    lookup_value_regex = "[0-9]+"

    def get_queryset(self) -> QuerySet[Organisation]:
        return accounts.payers_for(user_of(self.request))

    def retrieve(self, request: Request, pk: str) -> Response:
        return Response(FeeAccountSerializer(accounts.of(self.get_object())).data)

    def partial_update(self, request: Request, pk: str) -> Response:
        payer, facts = self.get_object(), validated(FeeAccountSerializer, request, partial=True)
        return Response(
            FeeAccountSerializer(accounts.change(payer, user_of(request), **facts)).data
        )


class FeeScheduleView(APIView):
    permission_classes = [AllowAny]

    @extend_schema(parameters=[FeeScheduleDaySerializer], responses=FeeScheduleSerializer)
    def get(self, request: Request) -> Response:
        """Every market's fees on a day, and the changes that follow it. Amounts are in PLN."""
        asked = FeeScheduleDaySerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        day, fees = asked.validated_data.get("day", clock.today()), Schedule()
        found = {
            "day": day,
            "in_force": [each for key in market_titles() for each in fees.in_force(key, day)],
            "coming": [each for key in market_titles() for each in fees.after(key, day)],
        }
        return Response(FeeScheduleSerializer(found).data)
