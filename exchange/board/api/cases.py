"""A case and each of its steps."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, status, viewsets
from rest_framework.decorators import action
from rest_framework.generics import get_object_or_404
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from exchange.accounts.access import user_of
from exchange.accounts.roles import Role
from exchange.board import access, downloads, services, worklists
from exchange.board.api import inputs
from exchange.board.api.outputs import (
    CaseFileSerializer,
    CaseSerializer,
    ChecklistSerializer,
    VersionSerializer,
)
from exchange.board.models import Case, Version
from exchange.board.services import proposals
from exchange.board.sheets import Sheet
from exchange.refusal import Forbidden, Refusal
from exchange.web.parsing import JSONParser

WITH_FILES = [JSONParser, MultiPartParser]
PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}


def given(shape: type[Serializer[Any]], request: Request) -> dict[str, Any]:
    serializer = shape(data=request.data)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def _step(
    name: str, service: Callable[..., object], shape: type[Serializer[Any]] | None, summary: str
) -> Any:
    """An endpoint that hands its input to a service, and answers with the case."""

    def take(self: "CaseViewSet", request: Request, pk: str) -> Response:
        case = self.get_object()
        service(case, user_of(request), **(given(shape, request) if shape else {}))
        return self.file_of(case)

    take.__name__, take.__doc__ = name, summary
    parsers = WITH_FILES if shape and "files" in shape().fields else [JSONParser]
    route = action(["POST"], True, name.replace("_", "-"), parser_classes=parsers)
    return extend_schema(request=shape, responses=CaseFileSerializer)(route(take))


def _review(case: Case, by: Any, items: Mapping[str, Any]) -> None:
    services.review(case, by, {key: services.Verdict(**each) for key, each in items.items()})


class CaseViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet[Case]):
    """The cases that you may read, soonest deadline first."""

    procedure_keys: Sequence[str] = ()
    """An app that mounts these endpoints for some procedures alone names them here."""
    roles = tuple(Role)
    queryset = Case.objects.none()
    filterset_fields = ["state", "procedure_key"]
    lookup_value_regex = "[0-9]+"

    def get_queryset(self) -> QuerySet[Case]:
        cases = worklists.queue(user_of(self.request))
        return cases.filter(procedure_key__in=self.procedure_keys) if self.procedure_keys else cases

    def get_serializer_class(self) -> type[CaseSerializer]:
        return CaseSerializer if self.action == "list" else CaseFileSerializer

    def file_of(self, case: Case, code: int = status.HTTP_200_OK) -> Response:
        case.refresh_from_db()
        return Response(CaseFileSerializer(case, context={"request": self.request}).data, code)

    @extend_schema(request=inputs.NewCaseSerializer, responses={201: CaseFileSerializer})
    @transaction.atomic
    def create(self, request: Request) -> Response:
        """Open a draft. `draft/` then says what its form asks."""
        data, keys = given(inputs.NewCaseSerializer, request), self.procedure_keys
        key = data.get("procedure") or (keys[0] if len(keys) == 1 else "")
        if keys and key not in keys:
            message = _("Name one of these procedures: %s.") % ", ".join(keys)
            raise Refusal("unknown_procedure", message, field="procedure")
        by, answers = user_of(request), data["answers"]
        case = services.open_case(key, by, answers, about=data["organisation"])
        require_asked(services.checklist(case), answers)
        return self.file_of(case, status.HTTP_201_CREATED)

    @extend_schema(responses=ChecklistSerializer)
    @action(["GET"], detail=True)
    def draft(self, request: Request, pk: str) -> Response:
        """The working copy: the form's items, what is missing, and the requirements."""
        case = self.get_object()
        if not access.is_filer(user_of(request), case):
            raise Forbidden(_("Only the filer can read the working copy."))
        return _checklist(services.checklist(case))

    @extend_schema(request=inputs.AnswersSerializer, responses=ChecklistSerializer)
    @draft.mapping.patch
    @transaction.atomic
    def save_draft(self, request: Request, pk: str) -> Response:
        """Save some answers. An invalid one is kept, and its item says what is wrong."""
        case, answers = self.get_object(), given(inputs.AnswersSerializer, request)["answers"]
        sheet = services.save_draft(case, user_of(request), answers)
        require_asked(sheet, answers)
        return _checklist(sheet)

    @extend_schema(request=inputs.AttachmentSerializer, responses=ChecklistSerializer)
    @action(["POST"], detail=True, parser_classes=WITH_FILES)
    def attachments(self, request: Request, pk: str) -> Response:
        """Upload a document, or refer to one filed earlier (Detailed Rules I § 9)."""
        case, data = self.get_object(), given(inputs.AttachmentSerializer, request)
        if "file" in data:
            services.attach(case, user_of(request), data["key"], data["file"])
        else:
            services.refer(case, user_of(request), data["key"], data["document"])
        return _checklist(services.checklist(case))

    @extend_schema(responses={200: ChecklistSerializer})
    @action(["DELETE"], detail=True, url_path="attachments/(?P<key>[^/]+)")
    def detach(self, request: Request, pk: str, key: str) -> Response:
        """Take a document out of the working copy."""
        case = self.get_object()
        services.detach(case, user_of(request), key)
        return _checklist(services.checklist(case))

    @extend_schema(responses=VersionSerializer)
    @action(["GET"], detail=True, url_path="versions/(?P<number>[0-9]+)")
    def submitted_version(self, request: Request, pk: str, number: str) -> Response:
        """A version, as it was submitted."""
        return Response(VersionSerializer(self._version(number)).data)

    @extend_schema(responses=PDF)
    @action(["GET"], detail=True, url_path="versions/(?P<number>[0-9]+)/pdf")
    def version_pdf(self, request: Request, pk: str, number: str) -> HttpResponseBase:
        """A version as a PDF."""
        return downloads.version(self._version(number))

    @extend_schema(request=inputs.TermsSerializer, responses=ChecklistSerializer)
    @action(["POST"], detail=True)
    def terms(self, request: Request, pk: str) -> Response:
        """What a resolution that grants the case asks, given these terms. Nothing is saved."""
        case = self.get_object()
        if not access.is_handler(user_of(request), case) or not case.is_pending:
            raise Forbidden(_("Only those who handle an undecided case can draft its terms."))
        return _checklist(proposals.terms_sheet(case, **given(inputs.TermsSerializer, request)))

    submit = _step("submit", services.submit, None, "Submit the working copy, or a supplement.")
    answer = _step(
        "answer", services.answer, inputs.LetterSerializer, "Answer the exchange's request."
    )
    withdraw = _step(
        "withdraw",
        services.withdraw,
        inputs.RemarkSerializer,
        "Withdraw the case, or the request for its reconsideration.",
    )
    reconsider = _step(
        "reconsider", services.ask_to_reconsider, inputs.LetterSerializer, "Challenge the decision."
    )
    evidence = _step(
        "evidence", services.send_evidence, inputs.EvidenceSerializer, "Show a condition to be met."
    )
    review = _step("review", _review, inputs.ReviewSerializer, "Staff: give verdicts on items.")
    complete = _step("complete", services.complete, None, "Staff: find the file complete.")
    request_information = _step(
        "request_information",
        services.request_information,
        inputs.InformationRequestSerializer,
        "Staff: ask the organisation for more, or invite its comments.",
    )
    deadline = _step(
        "deadline",
        services.agree_deadline,
        inputs.AgreedDeadlineSerializer,
        "Staff: note another time to decide, agreed with the applicant.",
    )
    opinion = _step(
        "opinion",
        services.record_opinion,
        inputs.LetterSerializer,
        "Staff: record the Supervisory Board's opinion.",
    )
    propose = _step(
        "propose", services.propose, inputs.NewProposalSerializer, "Staff: draft the resolution."
    )
    confirm = _step(
        "confirm",
        services.confirm_condition,
        inputs.ConfirmationSerializer,
        "Staff: confirm that a condition is met.",
    )
    retry = _step("retry", services.retry, None, "Staff: try a failed effect again now.")
    abandon = _step(
        "abandon", services.abandon, inputs.ExplanationSerializer, "Staff: give up a failed effect."
    )

    def _version(self, number: str) -> Version:
        found: Version = get_object_or_404(self.get_object().versions.all(), number=number)
        return found


def _checklist(sheet: Sheet) -> Response:
    return Response(ChecklistSerializer(sheet).data)


def require_asked(sheet: Sheet, answers: Mapping[str, Any]) -> None:
    """A misspelt key must not vanish in silence."""
    for key in sorted(answers.keys() - sheet.typed().keys()):
        message = _("Given the other answers, the form does not ask for “%s”.") % key[:80]
        raise Refusal("not_asked", message, field=key[:80])
