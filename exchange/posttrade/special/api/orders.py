"""Indications of interest, special orders and corrections."""

from http import HTTPStatus
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.access import user_of
from exchange.accounts.roles import TRADING_ROLES
from exchange.posttrade.models.special import BlockCorrection, Indication, SpecialOrder
from exchange.posttrade.special import corrections, indications, orders, outcomes
from exchange.posttrade.special.api import bodies, shapes
from exchange.trading.api.member import MemberView
from exchange.web.endpoints import validated

AN_ORDER = {201: shapes.SpecialOrderSerializer, 202: shapes.SpecialOrderSerializer}


def answer(view: MemberView, order: SpecialOrder) -> Response:
    """201 once the engine has passed it, and 202 if that is late. An acceptance shows its order."""
    status = HTTPStatus.CREATED if outcomes.settled(order) else HTTPStatus.ACCEPTED
    shown = SpecialOrder.objects.get(pk=order.accepts_id or order.pk)
    return Response(shapes.SpecialOrderSerializer(shown, context={"view": view}).data, status)


class Indications(MemberView, viewsets.ReadOnlyModelViewSet[Indication]):
    """All members' open indications of interest, and all of your own."""

    serializer_class = shapes.IndicationSerializer
    lookup_value_regex = "[0-9]{1,18}"

    def get_queryset(self) -> QuerySet[Indication]:
        if getattr(self, "swagger_fake_view", False):
            return Indication.objects.none()
        return indications.visible_to(self.who)

    @extend_schema(request=bodies.NewIndicationSerializer)
    def create(self, request: Request) -> Response:
        given = validated(bodies.NewIndicationSerializer, request)
        indication = indications.post(user_of(request), **given)
        status = HTTPStatus.CREATED if outcomes.settled(indication) else HTTPStatus.ACCEPTED
        return Response(self.get_serializer(indication).data, status)

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    def withdraw(self, request: Request, pk: str) -> Response:
        indications.withdraw(user_of(request), self.get_object())
        return self.retrieve(request)

    @extend_schema(request=bodies.IndicationResponseSerializer, responses=AN_ORDER)
    @action(["POST"], detail=True)
    def respond(self, request: Request, pk: str) -> Response:
        """Send the opposite order to whoever posted it."""
        indication, given = (
            self.get_object(),
            validated(bodies.IndicationResponseSerializer, request),
        )
        return answer(self, orders.respond(user_of(request), indication, **given))


class SpecialOrders(MemberView, viewsets.ReadOnlyModelViewSet[SpecialOrder]):
    """The orders that you sent, and those addressed to you."""

    serializer_class = shapes.SpecialOrderSerializer
    lookup_value_regex = "[0-9]{1,18}"

    def get_queryset(self) -> QuerySet[SpecialOrder]:
        if getattr(self, "swagger_fake_view", False):
            return SpecialOrder.objects.none()
        return (
            orders.waiting_for(self.who)
            if self.action == "waiting"
            else orders.visible_to(self.who)
        )

    @extend_schema(responses=shapes.SpecialOrderSerializer(many=True))
    @action(["GET"], detail=False)
    def waiting(self, request: Request) -> Response:
        """The open orders that you can accept."""
        return self.list(request)

    @extend_schema(request=bodies.NewBlockOrderSerializer, responses=AN_ORDER)
    def create(self, request: Request) -> Response:
        """Send a block order to one member. It trades if that member has sent the opposite one."""
        given = validated(bodies.NewBlockOrderSerializer, request)
        return answer(self, orders.send(user_of(request), **given))

    @extend_schema(request=bodies.SpecialAccountSerializer, responses=AN_ORDER)
    @action(["POST"], detail=True)
    def accept(self, request: Request, pk: str) -> Response:
        order, given = self.get_object(), validated(bodies.SpecialAccountSerializer, request)
        return answer(self, orders.accept(user_of(request), order, **given))

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    def decline(self, request: Request, pk: str) -> Response:
        orders.decline(user_of(request), self.get_object())
        return self.retrieve(request)

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    def withdraw(self, request: Request, pk: str) -> Response:
        orders.withdraw(user_of(request), self.get_object())
        return self.retrieve(request)

    @extend_schema(
        request=bodies.NewCorrectionSerializer, responses={201: shapes.BlockCorrectionSerializer}
    )
    @action(["POST"], detail=True)
    def correct(self, request: Request, pk: str) -> Response:
        """As a supervising broker, apply to correct the block trade that the order made."""
        order, given = self.get_object(), validated(bodies.NewCorrectionSerializer, request)
        correction = corrections.apply(user_of(request), order, **given)
        return Response(shapes.BlockCorrectionSerializer(correction).data, HTTPStatus.CREATED)


class BlockCorrections(MemberView, viewsets.ReadOnlyModelViewSet[BlockCorrection]):
    roles: Any = (*TRADING_ROLES, *corrections.DECIDERS)
    lookup_value_regex = "[0-9]{1,18}"

    def get_serializer_class(self) -> type[shapes.BlockCorrectionSerializer]:
        many = self.action == "list"
        return shapes.BlockCorrectionSerializer if many else shapes.FullBlockCorrectionSerializer

    def get_queryset(self) -> QuerySet[BlockCorrection]:
        if getattr(self, "swagger_fake_view", False):
            return BlockCorrection.objects.none()
        return corrections.visible_to(user_of(self.request))

    @extend_schema(request=bodies.CorrectionRulingSerializer)
    @action(["POST"], detail=True)
    def decide(self, request: Request, pk: str) -> Response:
        correction, given = self.get_object(), validated(bodies.CorrectionRulingSerializer, request)
        corrections.decide(user_of(request), correction, **given)
        return self.retrieve(request)

    @extend_schema(request=None, responses=AN_ORDER)
    @action(["POST"], detail=True)
    def enter(self, request: Request, pk: str) -> Response:
        """Send your side again on the approved terms."""
        return answer(self, corrections.enter(user_of(request), self.get_object()))
