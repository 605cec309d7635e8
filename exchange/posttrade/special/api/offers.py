from http import HTTPStatus
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.access import user_of
from exchange.posttrade.models.special import PurchaseOffer
from exchange.posttrade.special import offers, outcomes, schedules
from exchange.posttrade.special.api import bodies, shapes
from exchange.posttrade.special.api.orders import AN_ORDER, answer
from exchange.tables import Hints
from exchange.tables.limits import MAX_BYTES
from exchange.trading.api.member import MemberView
from exchange.web.endpoints import validated


class PurchaseOffers(MemberView, viewsets.ReadOnlyModelViewSet[PurchaseOffer]):
    """Tender offers and buy-backs. You see your own line of a schedule, or all as its agent."""

    roles: Any = offers.READERS
    queryset = offers.published()
    lookup_value_regex = "[0-9]{1,18}"

    def get_serializer_class(self) -> type[shapes.PurchaseOfferSerializer]:
        many = self.action == "list"
        return shapes.PurchaseOfferSerializer if many else shapes.FullPurchaseOfferSerializer

    @extend_schema(request=bodies.NewPurchaseOfferSerializer)
    def create(self, request: Request) -> Response:
        given = validated(bodies.NewPurchaseOfferSerializer, request)
        offer = offers.announce(user_of(request), **given)
        return Response(self.get_serializer(offer).data, HTTPStatus.CREATED)

    @extend_schema(request=bodies.OfferScheduleSerializer)
    @action(["POST"], detail=True, parser_classes=[MultiPartParser])
    def schedule(self, request: Request, pk: str) -> Response:
        given = validated(bodies.OfferScheduleSerializer, request)
        content, hints = given["file"].read(MAX_BYTES + 1), Hints(encoding=given["encoding"])
        schedules.upload(user_of(request), self.get_object(), content, hints)
        return self.retrieve(request)

    @extend_schema(request=bodies.OfferObjectionSerializer)
    @action(["POST"], detail=True, url_path="object")
    def object_to(self, request: Request, pk: str) -> Response:
        given = validated(bodies.OfferObjectionSerializer, request)
        offers.object_to(user_of(request), self.get_object(), **given)
        return self.retrieve(request)

    @extend_schema(request=bodies.OfferOrderSerializer, responses=AN_ORDER)
    @action(["POST"], detail=True)
    def orders(self, request: Request, pk: str) -> Response:
        """Send one of the sell orders that the schedule expects of your firm."""
        given = validated(bodies.OfferOrderSerializer, request)
        return answer(self, offers.tender(user_of(request), self.get_object(), **given))

    @extend_schema(request=bodies.SpecialAccountSerializer)
    @action(["POST"], detail=True)
    def execute(self, request: Request, pk: str) -> Response:
        """As the agent, buy from each member whose orders match its line."""
        given = validated(bodies.SpecialAccountSerializer, request)
        made = outcomes.all_settled(offers.execute(user_of(request), self.get_object(), **given))
        return Response(self.retrieve(request).data, HTTPStatus.OK if made else HTTPStatus.ACCEPTED)
