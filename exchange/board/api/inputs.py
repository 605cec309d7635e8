"""What the endpoints take. Field names are the services' own argument names."""

from typing import Any

from rest_framework import serializers

from exchange.accounts.models import Organisation
from exchange.board.entries import MAX_TEXT_CHARS
from exchange.board.vocabulary import Choice, Outcome

_ANSWERS = "By key: text, true or false, a list of choices, or a list of rows."


def _text(**options: Any) -> serializers.CharField:
    return serializers.CharField(max_length=MAX_TEXT_CHARS, **options)


def _remark() -> serializers.CharField:
    return _text(default="", allow_blank=True)


def _files() -> serializers.ListField:
    hint = "Attachments. To send some, post the request as multipart/form-data."
    return serializers.ListField(child=serializers.FileField(), default=list, help_text=hint)


class NewCaseSerializer(serializers.Serializer[Any]):
    procedure = serializers.CharField(
        required=False, help_text="Needless if only one can be meant."
    )
    answers = serializers.DictField(default=dict, help_text=_ANSWERS)
    organisation = serializers.PrimaryKeyRelatedField(
        queryset=Organisation.objects.all(),
        pk_field=serializers.IntegerField(),
        default=None,
        allow_null=True,
        help_text="For staff: the organisation that a motion is about.",
    )


class AnswersSerializer(serializers.Serializer[Any]):
    answers = serializers.DictField(help_text=_ANSWERS)


class AttachmentSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(max_length=80)
    file = serializers.FileField(required=False, help_text="Needs multipart/form-data.")
    document = serializers.IntegerField(
        required=False, help_text="In place of a file: a document filed earlier, still unchanged."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("file" in attrs) == ("document" in attrs):
            raise serializers.ValidationError("Give either a file or an earlier document.")
        return attrs


class RemarkSerializer(serializers.Serializer[Any]):
    text = _remark()


class ExplanationSerializer(serializers.Serializer[Any]):
    text = _text()


class LetterSerializer(ExplanationSerializer):
    files = _files()


class InformationRequestSerializer(LetterSerializer):
    answer_by = serializers.DateField(default=None)
    hearing = serializers.BooleanField(default=False, help_text="An invitation to comment.")


class AgreedDeadlineSerializer(ExplanationSerializer):
    last_day = serializers.DateField()


class ConfirmationSerializer(RemarkSerializer):
    key = serializers.CharField(max_length=80)


class EvidenceSerializer(ConfirmationSerializer):
    files = _files()


class VerdictSerializer(serializers.Serializer[Any]):
    accepted = serializers.BooleanField()
    note = _remark()


class ReviewSerializer(serializers.Serializer[Any]):
    items = serializers.DictField(child=VerdictSerializer())


class TermsSerializer(serializers.Serializer[Any]):
    terms = serializers.DictField(default=dict, help_text=_ANSWERS)


class NewProposalSerializer(TermsSerializer):
    outcome = serializers.ChoiceField(Outcome.choices)
    reasons = _remark()
    waivers = serializers.DictField(child=_text(), default=dict, help_text="Reasons, by key.")


class BallotSerializer(serializers.Serializer[Any]):
    choice = serializers.ChoiceField(Choice.choices)
    note = _remark()
