"""Filings about electronic access, and the registers that they lead to."""

from django.db.models import QuerySet
from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, status, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts.access import user_of
from exchange.accounts.roles import Role
from exchange.board.api import CaseViewSet
from exchange.trading.models import Client
from exchange.web.endpoints import validated
from members import audience
from members.access import algorithms, legal_texts, oversight
from members.access.api import serializers
from members.access.procedures import PROCEDURES
from members.models.access import Algorithm, LegalText, RegulationSRight

_SUPERVISOR = (Role.SUPERVISING_BROKER,)


class AccessFilings(CaseViewSet):
    """Direct and sponsored access, yearly reviews, algorithm notices and Regulation S."""

    procedure_keys = [procedure.key for procedure in PROCEDURES]


class Clients(viewsets.ReadOnlyModelViewSet[Client]):
    """Clients with direct or sponsored access. `access-filings/` adds them."""

    roles = {"GET": (*audience.SUPERVISORS, Role.CLIENT_BROKER), "*": _SUPERVISOR}
    queryset = Client.objects.none()
    serializer_class = serializers.ClientSerializer
    lookup_value_regex = "[0-9]+"

    def get_queryset(self) -> QuerySet[Client]:
        clients = oversight.clients_for(user_of(self.request))
        return clients.select_related("participant").prefetch_related("reviews")

    @extend_schema(request=serializers.ClientChangeSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        client, given = self.get_object(), validated(serializers.ClientChangeSerializer, request)
        oversight.set_regulation_s(user_of(request), client, given["regulation_s"])
        return Response(self.get_serializer(client).data)

    @extend_schema(request=serializers.EndOfAccessSerializer)
    @action(["POST"], detail=True)
    def end(self, request: Request, pk: str) -> Response:
        """End the access for good, and remove the client's orders."""
        client, given = self.get_object(), validated(serializers.EndOfAccessSerializer, request)
        oversight.end_access(user_of(request), client, given["reason"])
        return Response(self.get_serializer(client).data)


class Algorithms(viewsets.ReadOnlyModelViewSet[Algorithm]):
    roles = {"GET": audience.SUPERVISORS, "*": _SUPERVISOR}
    queryset = Algorithm.objects.none()
    serializer_class = serializers.AlgorithmSerializer
    lookup_value_regex = "[0-9]+"

    def get_queryset(self) -> QuerySet[Algorithm]:
        return oversight.visible(user_of(self.request), Algorithm.objects.all())

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    def retire(self, request: Request, pk: str) -> Response:
        """Tell the exchange that it is no longer used."""
        algorithm = self.get_object()
        algorithms.retire(user_of(request), algorithm)
        return Response(self.get_serializer(algorithm).data)


class RegulationSRights(mixins.ListModelMixin, viewsets.GenericViewSet[RegulationSRight]):
    roles = audience.SUPERVISORS
    queryset = RegulationSRight.objects.none()
    serializer_class = serializers.RegulationSRightSerializer

    def get_queryset(self) -> QuerySet[RegulationSRight]:
        return oversight.visible(user_of(self.request), RegulationSRight.objects.all())


class LegalTexts(APIView):
    roles = legal_texts.UPLOADERS
    parser_classes = [MultiPartParser]

    @extend_schema(request=serializers.LegalTextSerializer, responses={204: None})
    def put(self, request: Request, kind: str) -> Response:
        """Publish `restrictions` or `declaration` at `/regulation-s/KIND.pdf`."""
        if kind not in LegalText.Kind.values:
            raise Http404
        file = validated(serializers.LegalTextSerializer, request)["file"]
        legal_texts.upload(user_of(request), kind, file)
        return Response(status=status.HTTP_204_NO_CONTENT)
