from http import HTTPStatus
from typing import Any, get_args

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.engine import messages
from exchange.engine.wire.fields import MAX_SHORT_CODE, MAX_TEXT
from exchange.refusal import Refusal
from exchange.rulebook import times
from exchange.rulebook.vocabulary import Side
from exchange.trading import entry, gateway
from exchange.trading.api import requests
from exchange.trading.api.fields import InstantField, ScaledField
from exchange.trading.api.member import MemberView, require_current_tables
from exchange.trading.models import Order
from exchange.trading.projector import orders, tables
from exchange.trading.protocol import Answer
from exchange.trading.shards import SHARD

_ID = OpenApiParameter("id", str, OpenApiParameter.PATH, description="Your own id of the order.")
_EXAMPLE = OpenApiExample(
    "A limit order",
    {"id": "first", "symbol": "DEMO", "side": "buy", "qty": 10, "price": "60.00"},
    request_only=True,
)


class OrderSerializer(serializers.ModelSerializer[Order]):
    id = serializers.SerializerMethodField()
    symbol = serializers.CharField(source="instrument_id")
    price = ScaledField(allow_null=True)
    limit = ScaledField(allow_null=True, help_text="The limit in force, which for a peg moves.")
    stop = ScaledField(allow_null=True)
    until = serializers.SerializerMethodField()
    open_qty = serializers.IntegerField()
    filled_value = ScaledField()
    removal_message = serializers.SerializerMethodField()
    accepted_at = InstantField(source="accepted_ms")
    updated_at = InstantField(source="updated_ms")

    class Meta:
        model = Order
        fields = [
            *("id", "number", "symbol", "member", "status", "side", "type", "validity", "until"),
            *("price", "limit", "stop", "qty", "min_qty", "display", "all_or_none"),
            *("filled", "filled_value", "annulled", "open_qty"),
            *("held", "removal", "removal_message"),
            *("account", "client_code", "decision_code", "execution_code", "broker_code"),
            *("electronic_access", "client", "trader", "accepted_at", "updated_at"),
        ]

    def get_id(self, order: Order) -> str:
        return order.order_id.removeprefix(self.context["view"].who.prefix)

    def get_until(self, order: Order) -> str | None:
        if order.until_ms:
            return times.to_text(order.until_ms)
        return order.until_date.isoformat() if order.until_date else None

    def get_removal_message(self, order: Order) -> str:
        return _(messages.REMOVALS[order.removal]) if order.removal else ""


class ReceiptSerializer(serializers.Serializer[Any]):
    events = serializers.ListField(
        child=serializers.DictField(), help_text="What the command did to your firm's orders."
    )


class OrderReceiptSerializer(OrderSerializer, ReceiptSerializer):
    class Meta(OrderSerializer.Meta):
        fields = [*OrderSerializer.Meta.fields, "events"]


class OrderFilter(django_filters.FilterSet):  # type: ignore[misc]
    symbol = django_filters.CharFilter("instrument_id")
    client = django_filters.CharFilter(help_text="The short code of an electronic-access client.")
    status = django_filters.MultipleChoiceFilter(choices=Order.Status.choices, distinct=False)
    side = django_filters.ChoiceFilter(choices=[(side, side) for side in get_args(Side)])


class EntryView(MemberView):
    def run(self, op: str, **from_path: str) -> Answer:
        data = dict(self.request.data, **from_path)
        answer = gateway.submit(entry.prepare(op, data, self.who))
        entry.check(answer, self.who)
        return answer

    def receipt(self, answer: Answer) -> dict[str, Any]:
        own = entry.private_events(answer.events, answer.at_ms, self.who.member.__eq__)
        seen = (entry.seen_by(self.who, event) for _member, event in own)
        return {"events": [event for event in seen if event]}


class OrderViewSet(EntryView, mixins.ListModelMixin, viewsets.GenericViewSet[Order]):
    queryset = Order.objects.none()
    serializer_class = OrderSerializer
    filterset_class = OrderFilter
    lookup_field = "id"
    # A client's prefix and a cross order's side make an id longer than it was sent.
    lookup_value_regex = rf"[^\x00]{{1,{MAX_TEXT + len(f'{MAX_SHORT_CODE}~.sell')}}}"

    def get_queryset(self) -> QuerySet[Order]:
        if getattr(self, "swagger_fake_view", False):
            return Order.objects.none()
        return self.who.orders()

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Your firm's orders, newest first."""
        require_current_tables()
        return super().list(request, *args, **kwargs)

    @extend_schema(parameters=[_ID])
    def retrieve(self, request: Request, id: str) -> Response:
        """Your firm's latest order with this id."""
        require_current_tables()
        return Response(self.get_serializer(self._latest(id)).data)

    @extend_schema(
        request=requests.NewOrderSerializer,
        responses={201: OrderReceiptSerializer},
        examples=[_EXAMPLE],
    )
    def create(self, request: Request) -> Response:
        """Enter an order. Sent again with the same id and terms, it gets the first answer."""
        answer = self.run("order")
        begun: dict[int, Order] = {}
        for event in answer.events:
            orders.fold(begun, event, answer.at_ms)
        [order] = begun.values()
        return Response(self.get_serializer(order).data | self.receipt(answer), HTTPStatus.CREATED)

    @extend_schema(
        parameters=[_ID],
        request=requests.ModificationSerializer,
        responses={200: OrderReceiptSerializer, 202: ReceiptSerializer},
    )
    def partial_update(self, request: Request, id: str) -> Response:
        """Modify an order. A null `price`, `stop` or `display` takes that term away."""
        return self._changed(id, self.run("modify", id=id))

    @extend_schema(
        parameters=[_ID], responses={200: OrderReceiptSerializer, 202: ReceiptSerializer}
    )
    def destroy(self, request: Request, id: str) -> Response:
        """Cancel an order, or a held remainder."""
        return self._changed(id, self.run("cancel", id=id))

    def _changed(self, order_id: str, answer: Answer) -> Response:
        """The change is durable either way. 202 only means that the tables do not show it yet."""
        if not tables.wait_for(SHARD, answer.sequence):
            return Response(self.receipt(answer), HTTPStatus.ACCEPTED)
        return Response(self.get_serializer(self._latest(order_id)).data | self.receipt(answer))

    def _latest(self, order_id: str) -> Order:
        order = self.get_queryset().filter(order_id=self.who.prefix + order_id).first()
        if order is None:
            message = _("Your firm has no order %(id)s.") % {"id": order_id}
            raise Refusal("unknown_order", message, status=HTTPStatus.NOT_FOUND)
        return order


class CrossView(EntryView):
    @extend_schema(request=requests.CrossSerializer, responses={201: ReceiptSerializer})
    def post(self, request: Request) -> Response:
        """Trade two of your firm's orders with each other."""
        return Response(self.receipt(self.run("cross")), HTTPStatus.CREATED)


class CancelAllView(EntryView):
    @extend_schema(request=requests.CancelAllSerializer, responses=ReceiptSerializer)
    def post(self, request: Request) -> Response:
        """Cancel your firm's orders in one instrument, or all of them."""
        return Response(self.receipt(self.run("cancel_all")))
