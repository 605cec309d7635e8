"""What the endpoints of reports and duties take and give."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from exchange import clock
from exchange.board.api.outputs import ChecklistSerializer
from issuers.models import Draft, Duty, Profile, Report
from issuers.reports import form, planning
from issuers.reports.kinds import Kind


class ReportSerializer(serializers.ModelSerializer[Report]):
    number = serializers.CharField(help_text="By issuer and calendar year, without gaps.")
    issuer_name = serializers.CharField(source="issuer.name")
    kind = serializers.CharField(source="kind_key")
    is_periodic = serializers.BooleanField(source="kind.is_periodic")
    text = serializers.CharField()
    parts = serializers.SerializerMethodField(help_text="A file has a `url` and a `sha256`.")

    class Meta:
        model = Report
        fields = [
            "id",
            "number",
            "issuer",
            "issuer_name",
            "kind",
            "is_periodic",
            "title",
            "text",
            "parts",
            "period_end",
            "corrects",
            "published_at",
        ]

    def get_parts(self, report: Report) -> list[dict[str, Any]]:
        shown = ("key", "title", "text", "source", "url", "sha256")
        return [{key: line[key] for key in shown if key in line} for line in report.linked_lines]


class ReportKindSerializer(serializers.Serializer[Kind]):
    key = serializers.CharField()
    title = serializers.CharField()
    is_periodic = serializers.BooleanField()
    rule = serializers.CharField(source="source")
    limit = serializers.CharField(allow_null=True, help_text="Without one, it is due at once.")


class ReportDateSerializer(serializers.ModelSerializer[Duty]):
    issuer_name = serializers.CharField(source="issuer.name")
    kind = serializers.CharField(source="kind_key")

    class Meta:
        model = Duty
        fields = ["issuer", "issuer_name", "kind", "title", "period_end", "announced_for"]


class ReportingDutySerializer(ReportDateSerializer):
    rule = serializers.CharField(source="source")
    state = serializers.CharField(help_text="open, overdue, met, late or waived.")

    class Meta:
        model = Duty
        fields = [
            "id",
            *ReportDateSerializer.Meta.fields,
            "due_on",
            "rule",
            "state",
            "report",
            "waiver",
        ]


class ReportingProfileSerializer(serializers.ModelSerializer[Profile]):
    class Meta:
        model = Profile
        fields = ["issuer", *planning.FACTS, "since", "until"]
        read_only_fields = ["issuer", "since", "until"]


class ReportDraftSerializer(serializers.ModelSerializer[Draft]):
    kind = serializers.CharField(source="kind_key")

    class Meta:
        model = Draft
        fields = ["id", "kind", "title", "period_end", "corrects", "opened_at", "release_at"]


class ReportDraftFormSerializer(ReportDraftSerializer):
    form = serializers.SerializerMethodField()
    breaches = serializers.SerializerMethodField(
        help_text="How publishing it would depart from the rules. None of them stops it."
    )

    class Meta:
        model = Draft
        fields = [*ReportDraftSerializer.Meta.fields, "form", "breaches"]

    @extend_schema_field(ChecklistSerializer)
    def get_form(self, draft: Draft) -> Any:
        return ChecklistSerializer(form.fill(draft)).data

    def get_breaches(self, draft: Draft) -> list[str]:
        day = (draft.release_at or clock.now()).astimezone(clock.WARSAW).date()
        return list(form.breaches(draft, form.fill(draft).answers, day))


class NewReportSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(required=False, max_length=40, help_text="From `report-kinds/`.")
    corrects = serializers.IntegerField(
        required=False, min_value=1, help_text="In place of a kind: one of your reports."
    )
    answers = serializers.DictField(default=dict)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("kind" in attrs) == ("corrects" in attrs):
            raise serializers.ValidationError("Give either a kind or the report to correct.")
        return attrs


class ReportFileSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(max_length=80)
    file = serializers.FileField()


class ReleaseSerializer(serializers.Serializer[Any]):
    not_before = serializers.DateTimeField(required=False, help_text="Periodic reports only.")
    urgency = serializers.CharField(
        required=False, help_text="Why a periodic report cannot wait. The chair is alerted."
    )


class DutyWaiverSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField()
