"""What the endpoints answer with."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from exchange.board import access
from exchange.board.entries import choices_of
from exchange.board.fields import TableField
from exchange.board.models import (
    Case,
    Deadline,
    Document,
    Event,
    Notice,
    Proposal,
    PublicNotice,
    Resolution,
    Version,
    Vote,
)
from exchange.board.questions import Attachment, Fact, Question
from exchange.board.services import effects, reviews
from exchange.board.sheets import Entry, Line, Sheet
from exchange.board.vocabulary import DeadlineKind, ProposalState


class ProcedureSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    title = serializers.CharField()
    summary = serializers.CharField()
    rule = serializers.CharField(source="source")


class ChecklistSerializer(serializers.Serializer[Sheet]):
    """A form as it stands. Which items it has depends on the answers so far."""

    is_ready = serializers.BooleanField()
    items = serializers.SerializerMethodField()
    findings = serializers.ListField(source="finding_lines", child=serializers.DictField())

    def get_items(self, sheet: Sheet) -> list[dict[str, Any]]:
        return [entry.line() | _as_asked(entry) for entry in sheet.entries]


def _as_asked(entry: Entry) -> Line:
    item = entry.item
    if not isinstance(item, Question):
        return {}
    asked: Line = {"required": item.required, "help": str(item.help), "problem": entry.problem}
    if isinstance(item, Attachment):
        return asked | {"formats": [each.name for each in item.formats]}
    if isinstance(item, Fact) and isinstance(item.field, TableField):
        asked["column_keys"] = list(item.field.columns)
    elif isinstance(item, Fact) and (choices := choices_of(item.field)):
        asked["choices"] = choices
    return asked | {"answer": entry.typed}


class DocumentSerializer(serializers.ModelSerializer[Document]):
    class Meta:
        model = Document
        fields = ["id", "case", "name", "media_type", "size_bytes", "sha256", "filed_at"]


class VersionSerializer(serializers.ModelSerializer[Version]):
    class Meta:
        model = Version
        fields = ["number", "title", "submitted_at", "lines", "findings"]


class EventSerializer(serializers.ModelSerializer[Event]):
    documents = DocumentSerializer(many=True)

    class Meta:
        model = Event
        fields = ["step", "at", "text", "internal", "documents"]


class EffectSerializer(serializers.ModelSerializer[Deadline]):
    error = serializers.SerializerMethodField(help_text="Why it failed. Only staff are told.")

    class Meta:
        model = Deadline
        fields = ["key", "title", "state", "due_at", "done_at", "failures", "error"]

    def get_error(self, effect: Deadline) -> str:
        return effect.error if self.context["request"].user.is_exchange_staff else ""


class VoteSerializer(serializers.ModelSerializer[Vote]):
    member = serializers.CharField()

    class Meta:
        model = Vote
        fields = ["member", "choice", "note", "at"]


_PUBLIC = ["outcome", "title", "basis", "paragraphs", "effective_on"]
_CONFIDENTIAL = ["case", "reasons", "waivers", "term_lines"]


class ProposalSerializer(serializers.ModelSerializer[Proposal]):
    votes = VoteSerializer(many=True)

    class Meta:
        model = Proposal
        fields = ["id", "state", "public", *_PUBLIC, *_CONFIDENTIAL, "votes"]


class FullResolutionSerializer(serializers.ModelSerializer[Resolution]):
    class Meta:
        model = Resolution
        fields = ["id", "number", "passed_on", "public", *_PUBLIC, *_CONFIDENTIAL, "instruction"]


class ResolutionSerializer(serializers.ModelSerializer[Resolution]):
    """An entry in the register. Of one that is not public, all but the number and date is null."""

    class Meta:
        model = Resolution
        fields = ["id", "number", "passed_on", "public", *_PUBLIC]

    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        for name in _PUBLIC:
            fields[name].allow_null = True
        return fields

    def to_representation(self, instance: Resolution) -> dict[str, Any]:
        entry = super().to_representation(instance)
        return entry if instance.public else entry | dict.fromkeys(_PUBLIC)


class CaseSerializer(serializers.ModelSerializer[Case]):
    procedure = serializers.CharField(source="procedure_key")
    organisation_name = serializers.CharField(source="organisation", allow_null=True)
    outcome = serializers.CharField(source="resolution.outcome", allow_null=True)

    class Meta:
        model = Case
        fields = [
            *("id", "number", "procedure", "title", "organisation", "organisation_name"),
            *("own_motion", "state", "under_reconsideration", "outcome", "filed_on", "due_on"),
        ]


class CaseFileSerializer(CaseSerializer):
    """A case with as much of its file as the caller may read."""

    version = VersionSerializer(allow_null=True)
    resolutions = FullResolutionSerializer(many=True)
    timeline = serializers.SerializerMethodField()
    effects = serializers.SerializerMethodField()
    conditions = serializers.SerializerMethodField()
    review = serializers.SerializerMethodField(help_text="Verdicts by key, for staff.")
    proposal = serializers.SerializerMethodField(help_text="The draft on the agenda, for staff.")

    class Meta(CaseSerializer.Meta):
        fields = [
            *CaseSerializer.Meta.fields,
            *("version", "resolutions", "timeline", "effects", "conditions", "review", "proposal"),
        ]

    @property
    def _is_for_staff(self) -> bool:
        return bool(self.context["request"].user.is_exchange_staff)

    @extend_schema_field(EventSerializer(many=True))
    def get_timeline(self, case: Case) -> Any:
        events = access.events_for(self.context["request"].user, case)
        return EventSerializer(events, many=True).data

    @extend_schema_field(EffectSerializer(many=True))
    def get_effects(self, case: Case) -> Any:
        rows = case.deadlines.filter(kind=DeadlineKind.EFFECT)
        return EffectSerializer(rows, many=True, context=self.context).data

    def get_conditions(self, case: Case) -> list[dict[str, Any]]:
        return [
            {"key": each.key, "title": str(each.title), "source": each.source, "met": met}
            for each, met in effects.conditions(case)
        ]

    def get_review(self, case: Case) -> dict[str, Any]:
        verdicts = reviews.verdicts(case) if self._is_for_staff else {}
        return {key: {"accepted": v.accepted, "note": v.note} for key, v in verdicts.items()}

    @extend_schema_field(ProposalSerializer(allow_null=True))
    def get_proposal(self, case: Case) -> Any:
        draft = self._is_for_staff and case.proposals.filter(state=ProposalState.OPEN).first()
        return ProposalSerializer(draft).data if draft else None


class NoticeSerializer(serializers.ModelSerializer[Notice]):
    class Meta:
        model = Notice
        fields = ["id", "title", "body", "link", "at", "read_at"]


class PublicNoticeSerializer(serializers.ModelSerializer[PublicNotice]):
    class Meta:
        model = PublicNotice
        fields = ["id", "title", "body", "source", "subject", "published_at"]
