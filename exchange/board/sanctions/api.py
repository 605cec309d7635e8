from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.access import user_of
from exchange.accounts.roles import Role
from exchange.board.models import Penalty
from exchange.board.sanctions import payments
from exchange.rulebook import money
from exchange.web.endpoints import validated


class PenaltySerializer(serializers.ModelSerializer[Penalty]):
    organisation_name = serializers.CharField(source="organisation.name")
    case = serializers.IntegerField(source="resolution.case_id")
    resolution_number = serializers.CharField(source="resolution.number")
    imposed_on = serializers.DateField(source="resolution.passed_on")
    amount = serializers.SerializerMethodField(help_text="In PLN. A warning has none.")
    is_overdue = serializers.BooleanField()

    class Meta:
        model = Penalty
        exclude = ("chased", "proof")

    def get_amount(self, penalty: Penalty) -> str | None:
        return money.to_text(penalty.amount) if penalty.amount else None


class ProofSerializer(serializers.Serializer[Any]):
    beneficiary = serializers.CharField(max_length=200)
    beneficiary_krs = serializers.CharField(max_length=10)
    paid_on = serializers.DateField()
    files = serializers.ListField(child=serializers.FileField())


class ProofCheckSerializer(serializers.Serializer[Any]):
    accepted = serializers.BooleanField()
    text = serializers.CharField(required=False, allow_blank=True)


class PenaltyViewSet(viewsets.ReadOnlyModelViewSet[Penalty]):
    """The warnings and fines in the cases that you may read, newest first."""

    roles = tuple(Role)
    queryset = Penalty.objects.none()
    serializer_class = PenaltySerializer
    filterset_fields = ["state"]
    lookup_value_regex = "[0-9]+"

    def get_queryset(self) -> QuerySet[Penalty]:
        return payments.penalties_for(user_of(self.request))

    @extend_schema(request=ProofSerializer)
    @action(["POST"], detail=True, parser_classes=[MultiPartParser])
    def proof(self, request: Request, pk: str) -> Response:
        """Prove that the fine was paid to a public-benefit organisation."""
        penalty = self.get_object()
        payments.send_proof(penalty, user_of(request), **validated(ProofSerializer, request))
        return Response(PenaltySerializer(penalty).data)

    @extend_schema(request=ProofCheckSerializer)
    @action(["POST"], detail=True, url_path="check-proof")
    def check_proof(self, request: Request, pk: str) -> Response:
        """Accept the proof, or say what is wrong with it."""
        penalty = self.get_object()
        payments.check_proof(penalty, user_of(request), **validated(ProofCheckSerializer, request))
        return Response(PenaltySerializer(penalty).data)
