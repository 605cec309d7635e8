"""Limits and kill switches."""

from http import HTTPStatus
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import viewsets
from rest_framework.decorators import action
from rest_framework.generics import GenericAPIView, get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts.access import user_of
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.trading import limits, outbox, participants, stops
from exchange.trading.models import Client, Decision, Participant, Stop
from exchange.web.endpoints import validated
from members.access import fields, oversight, targets
from members.access.api import serializers


class LimitList(GenericAPIView[Any]):
    roles = (Role.SUPERVISING_BROKER, Role.TRADER, Role.CLIENT_BROKER)
    serializer_class = serializers.LimitsSerializer
    filter_backends = ()

    @extend_schema(responses=serializers.LimitsSerializer(many=True))
    def get(self, request: Request) -> Response:
        """All the firm's for a supervising broker. Anybody else gets those that bind them."""
        person = user_of(request)
        member = Participant.objects.get(code=participants.standing(person).member)
        whose: list[Client | User] = [person]
        if person.has_role(Role.SUPERVISING_BROKER):
            whose = oversight.everybody_of(member)
        elif person.has_role(Role.CLIENT_BROKER):
            whose = [*oversight.clients_for(person).filter(ended_on=None), person]
        page: Any = self.paginate_queryset(oversight.allowances(member, whose))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)


class _Limits(APIView):
    roles = (Role.SUPERVISING_BROKER,)

    def candidates(self, member: Participant) -> QuerySet[Any]:
        raise NotImplementedError

    @extend_schema(request=serializers.NewLimitsSerializer, responses=serializers.LimitsSerializer)
    def put(self, request: Request, pk: int) -> Response:
        """Replace the limits. They hold from the next order, and resting orders stay."""
        actor = user_of(request)
        member = participants.supervised_by(actor)
        whose = get_object_or_404(self.candidates(member), pk=pk)
        given = validated(serializers.NewLimitsSerializer, request)
        rates = {currency: money.parse(rate) for currency, rate in given["rates"].items()}
        limits.set_limits(actor, whose, fields.scaled_limits(given)[0], rates)
        return Response(serializers.LimitsSerializer(oversight.allowances(member, [whose])[0]).data)


class ClientLimits(_Limits):
    def candidates(self, member: Participant) -> QuerySet[Client]:
        return member.clients.current()


class BrokerLimits(_Limits):
    def candidates(self, member: Participant) -> QuerySet[User]:
        return participants.brokers_of(member)


class StopFilter(django_filters.FilterSet):  # type: ignore[misc]
    in_force = django_filters.BooleanFilter(method="by_force")

    def by_force(self, rows: QuerySet[Stop], name: str, wanted: bool) -> QuerySet[Stop]:
        return (rows.filter if wanted else rows.exclude)(pk__in=Stop.objects.in_force())


class Stops(viewsets.ReadOnlyModelViewSet[Stop]):
    """Kill switches. 202 means recorded, and not yet confirmed by the matching worker."""

    roles = stops.ROLES
    queryset = Stop.objects.none()
    serializer_class = serializers.StopSerializer
    filterset_class = StopFilter
    lookup_value_regex = "[0-9]+"

    def get_queryset(self) -> QuerySet[Stop]:
        return stops.visible_to(user_of(self.request))

    @extend_schema(
        request=serializers.NewStopSerializer,
        responses=dict.fromkeys((201, 202), serializers.StopSerializer),
    )
    def create(self, request: Request) -> Response:
        """Cancel the resting orders of a member, a client or a broker, and refuse new ones."""
        actor, given = user_of(request), validated(serializers.NewStopSerializer, request)
        target = targets.by_key(targets.within_reach(actor)).get(given.pop("target"))
        if target is None:
            message = _("Name a member:CODE, client:ID or broker:ID whose orders you can stop.")
            raise Refusal("unknown_target", message, f"{stops.RULE}(2)", field="target")
        return self._answer(*stops.place(actor, target, **given), HTTPStatus.CREATED)

    @extend_schema(
        request=serializers.LiftSerializer,
        responses=dict.fromkeys((200, 202), serializers.StopSerializer),
    )
    @action(["POST"], detail=True)
    def lift(self, request: Request, pk: str) -> Response:
        stop, given = self.get_object(), validated(serializers.LiftSerializer, request)
        return self._answer(stop, stops.lift(user_of(request), stop, **given), HTTPStatus.OK)

    def _answer(self, stop: Stop, decision: Decision, done: HTTPStatus) -> Response:
        status = done if outbox.await_outcome(decision) else HTTPStatus.ACCEPTED
        return Response(self.get_serializer(stop).data, status)
