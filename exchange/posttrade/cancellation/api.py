"""Applications to cancel, and disputes, over REST."""

from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.generics import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.access import user_of
from exchange.accounts.roles import MEMBER_ROLES
from exchange.posttrade.cancellation import (
    access,
    applications,
    conditions,
    deadlines,
    disputes,
    services,
)
from exchange.posttrade.cancellation.forms import MAX_TEXT
from exchange.posttrade.models import Cancellation, Dispute, DisputeEntry, Party
from exchange.posttrade.notes import statements
from exchange.trading.api.fields import ScaledField
from exchange.trading.api.member import require_current_tables
from exchange.web.endpoints import validated

Shape = serializers.Serializer[Any]


def _optional(max_length: int = MAX_TEXT) -> serializers.CharField:
    return serializers.CharField(max_length=max_length, required=False, allow_blank=True)


class CancellationApplicationSerializer(Shape):
    note = serializers.IntegerField(
        min_value=1, max_value=2**62, help_text="Your note of any trade of the erroneous order."
    )
    mistake = serializers.ChoiceField(Cancellation.Mistake.choices)
    explanation = _optional()
    client_statement = _optional()
    clearing_account = _optional(40)


class CancellationAnnouncementSerializer(Shape):
    later_trades = serializers.BooleanField(default=False, help_text="On BondSpot only.")


class CancellationConsentSerializer(Shape):
    consents = serializers.BooleanField()
    remarks = _optional()


class CancellationGroundsSerializer(Shape):
    grounds = serializers.CharField(max_length=MAX_TEXT)


class CancellationExtensionSerializer(CancellationGroundsSerializer):
    minutes = serializers.IntegerField(min_value=1, max_value=services.MAX_EXTENSION_MINUTES)


class CancellationTextSerializer(Shape):
    text = serializers.CharField(max_length=MAX_TEXT)


class MediationProposalSerializer(CancellationTextSerializer):
    hours = serializers.IntegerField(min_value=1, max_value=24)


class RunningDeadlineSerializer(Shape):
    title = serializers.CharField()
    at = serializers.DateTimeField()
    rule = serializers.CharField()


class ConsentTallySerializer(Shape):
    members = serializers.IntegerField()
    consenting = serializers.IntegerField()
    volume = serializers.IntegerField()
    consenting_volume = serializers.IntegerField()
    vetoes_awaited = serializers.IntegerField()
    is_met = serializers.BooleanField()


class CancellationPartySerializer(serializers.ModelSerializer[Party]):
    class Meta:
        model = Party
        fields = ["member", "volume", "has_veto", "consents", "remarks", "answered_at"]


class CancellationApplicantSerializer(serializers.ModelSerializer[Cancellation]):
    member = serializers.CharField(source="note.member")
    order_number = serializers.IntegerField(source="note.order_number")

    class Meta:
        model = Cancellation
        fields = [
            *("member", "note", "order_number", "mistake", "explanation", "client_statement"),
            *("clearing_account", "question", "grounds", "board_case"),
        ]


class CancellationSerializer(serializers.ModelSerializer[Cancellation]):
    """A member gets only its own entry in `parties`, and `application` only if it applied."""

    symbol = serializers.CharField()
    state = serializers.CharField(help_text=", ".join(Cancellation.State.values))
    variant = serializers.CharField(help_text=", ".join(Cancellation.Variant.values))
    range_low = ScaledField(allow_null=True)
    range_high = ScaledField(allow_null=True)
    trades = serializers.ListField(child=serializers.IntegerField())
    application = serializers.SerializerMethodField()
    parties = serializers.SerializerMethodField()
    tally = serializers.SerializerMethodField()
    deadlines = serializers.SerializerMethodField()

    class Meta:
        model = Cancellation
        fields = [
            *("id", "symbol", "variant", "state", "applied_at", "announced_at", "consented_at"),
            *("decided_at", "range_low", "range_high", "trades", "application", "parties"),
            *("tally", "deadlines"),
        ]

    @extend_schema_field(CancellationApplicantSerializer(allow_null=True))
    def get_application(self, case: Cancellation) -> Any:
        shown = access.sees_applicant(self.context["code"], case)
        return CancellationApplicantSerializer(case).data if shown else None

    @extend_schema_field(CancellationPartySerializer(many=True))
    def get_parties(self, case: Cancellation) -> Any:
        shown = [each for each in case.parties.all() if self.context["code"] in ("", each.member)]
        return CancellationPartySerializer(shown, many=True).data

    @extend_schema_field(ConsentTallySerializer)
    def get_tally(self, case: Cancellation) -> Any:
        return ConsentTallySerializer(conditions.tally(case.parties.all())).data

    @extend_schema_field(RunningDeadlineSerializer(many=True))
    def get_deadlines(self, case: Cancellation) -> Any:
        return RunningDeadlineSerializer(list(deadlines.running(case)), many=True).data


def _step(service: Callable[..., None], shape: type[Shape] | None, summary: str) -> Any:
    """An endpoint that hands its input to a service, and answers with the record."""

    def take(self: viewsets.GenericViewSet[Any], request: Request, pk: str) -> Response:
        subject = self.get_object()
        require_current_tables()
        service(subject, user_of(request), **(validated(shape, request) if shape else {}))
        return Response(self.get_serializer(self.get_object()).data)

    take.__name__, take.__doc__ = service.__name__, summary
    return extend_schema(request=shape)(action(["POST"], True)(take))


class CancellationViewSet(viewsets.ReadOnlyModelViewSet[Cancellation]):
    """Applications to cancel trades: your firm's own, and those that need its consent."""

    roles = {"create": MEMBER_ROLES, "*": access.READERS}
    serializer_class = CancellationSerializer

    announce = _step(services.announce, CancellationAnnouncementSerializer, "The chair announces.")
    answer = _step(services.answer, CancellationConsentSerializer, "A party consents, or not.")
    extend = _step(services.extend, CancellationExtensionSerializer, "The chair gives more time.")
    suspend = _step(services.suspend, None, "The chair suspends trading.")
    ask = _step(services.ask, CancellationTextSerializer, "The chair asks the applicant.")
    explain = _step(services.explain, CancellationTextSerializer, "The applicant explains.")
    withdraw = _step(services.withdraw, None, "The applicant withdraws.")
    refuse = _step(services.refuse, CancellationGroundsSerializer, "The chair refuses.")
    cancel = _step(services.cancel, None, "The chair cancels the trades.")

    def get_queryset(self) -> QuerySet[Cancellation]:
        if getattr(self, "swagger_fake_view", False):
            return Cancellation.objects.none()
        return access.cancellations_for(user_of(self.request)).prefetch_related("parties")

    def get_serializer_context(self) -> dict[str, Any]:
        if getattr(self, "swagger_fake_view", False):
            return {}
        return {"code": access.member_code(user_of(self.request))}

    @extend_schema(request=CancellationApplicationSerializer)
    def create(self, request: Request) -> Response:
        """Apply to cancel the trades of an erroneous order."""
        user, body = user_of(request), dict(validated(CancellationApplicationSerializer, request))
        require_current_tables()
        note = get_object_or_404(statements.notes_for(user), number=body.pop("note"))
        case = applications.apply(note, user, **body)
        return Response(self.get_serializer(case).data, status.HTTP_201_CREATED)


class DisputeEntrySerializer(serializers.ModelSerializer[DisputeEntry]):
    class Meta:
        model = DisputeEntry
        fields = ["member", "at", "title", "text"]


class DisputeSerializer(serializers.ModelSerializer[Dispute]):
    trade = serializers.IntegerField(source="note.trade_number")
    applicant = serializers.CharField()
    respondent = serializers.CharField()
    stage = serializers.CharField(help_text=", ".join(Dispute.Stage.values))
    accepted_by = serializers.ListField(child=serializers.CharField())
    entries = DisputeEntrySerializer(many=True)
    deadlines = serializers.SerializerMethodField()

    class Meta:
        model = Dispute
        fields = [
            *("id", "case", "trade", "applicant", "respondent", "filed_at", "stage", "proposal"),
            *("accepted_by", "entries", "deadlines"),
        ]

    @extend_schema_field(RunningDeadlineSerializer(many=True))
    def get_deadlines(self, dispute: Dispute) -> Any:
        return RunningDeadlineSerializer(disputes.running(dispute), many=True).data


class DisputeViewSet(viewsets.ReadOnlyModelViewSet[Dispute]):
    """Disputes to which your firm is a party. Open one as the case `posttrade.dispute`."""

    roles = disputes.READERS
    serializer_class = DisputeSerializer

    speak = _step(disputes.speak, CancellationTextSerializer, "A party states its case.")
    agree = _step(disputes.agree, None, "The other party agrees to mediation.")
    decline = _step(disputes.decline, None, "A party declines to settle.")
    propose = _step(disputes.propose, MediationProposalSerializer, "The mediator proposes.")
    accept = _step(disputes.accept, None, "A party accepts the proposal.")

    def get_queryset(self) -> QuerySet[Dispute]:
        if getattr(self, "swagger_fake_view", False):
            return Dispute.objects.none()
        return disputes.disputes_for(user_of(self.request)).prefetch_related("entries")
