"""An issuer's reports before their release."""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import status, viewsets
from rest_framework.decorators import action
from rest_framework.generics import get_object_or_404
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.access import user_of
from exchange.accounts.roles import ISSUER_ROLES
from exchange.board.api.cases import require_asked
from exchange.board.api.inputs import AnswersSerializer
from exchange.web.endpoints import validated
from issuers.models import Draft, Profile
from issuers.reports import drafts, files, form, register, release
from issuers.reports.api import shapes
from issuers.reports.api.shapes import ReportDraftFormSerializer as WithForm


class ReportKindViewSet(viewsets.GenericViewSet[Any]):
    roles = ISSUER_ROLES
    serializer_class = shapes.ReportKindSerializer
    filter_backends = ()

    def list(self, request: Request) -> Response:
        """The kinds of report that your organisation can publish."""
        offered: Any = form.kinds_for(Profile.of(user_of(request).organisation))
        page = self.paginate_queryset(offered)
        return self.get_paginated_response(self.get_serializer(page, many=True).data)


class ReportDraftViewSet(viewsets.ReadOnlyModelViewSet[Draft]):
    """Your organisation's drafts and scheduled reports. Nobody else sees them."""

    roles = ISSUER_ROLES
    queryset = Draft.objects.none()

    def get_queryset(self) -> QuerySet[Draft]:
        return drafts.drafts_for(user_of(self.request))

    def get_serializer_class(self) -> type[shapes.ReportDraftSerializer]:
        return shapes.ReportDraftSerializer if self.action == "list" else WithForm

    @extend_schema(request=shapes.NewReportSerializer)
    @transaction.atomic
    def create(self, request: Request) -> Response:
        """Start a report, or the correction of a published one."""
        by, given = user_of(request), validated(shapes.NewReportSerializer, request)
        if "kind" in given:
            draft = drafts.start(by, given["kind"], given["answers"])
        else:
            report = get_object_or_404(register.latest(), pk=given["corrects"])
            draft = drafts.correct(by, report, given["answers"])
        require_asked(form.fill(draft), given["answers"])
        return Response(WithForm(draft).data, status.HTTP_201_CREATED)

    @extend_schema(request=AnswersSerializer)
    @transaction.atomic
    def partial_update(self, request: Request, pk: str) -> Response:
        """Save some answers. An invalid one is kept, and its item says what is wrong."""
        draft, answers = self.get_object(), validated(AnswersSerializer, request)["answers"]
        require_asked(drafts.save(draft, user_of(request), answers), answers)
        return Response(WithForm(draft).data)

    def destroy(self, request: Request, pk: str) -> Response:
        """Discard a draft."""
        drafts.discard(self.get_object(), user_of(request))
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=shapes.ReportFileSerializer)
    @action(["POST"], detail=True, parser_classes=[MultiPartParser])
    def attachments(self, request: Request, pk: str) -> Response:
        """Upload the file for one of the form's keys."""
        draft, given = self.get_object(), validated(shapes.ReportFileSerializer, request)
        drafts.attach(draft, user_of(request), given["key"], given["file"])
        return Response(WithForm(draft).data)

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(["GET"], detail=True, url_path="attachments/(?P<key>[^/]+)")
    def attachment(self, request: Request, pk: str, key: str) -> HttpResponseBase:
        """An uploaded file."""
        return files.download(self.get_object(), key)

    @extend_schema(responses={200: WithForm})
    @attachment.mapping.delete
    def detach(self, request: Request, pk: str, key: str) -> Response:
        """Take a file out of the draft."""
        drafts.detach(draft := self.get_object(), user_of(request), key)
        return Response(WithForm(draft).data)

    @extend_schema(
        request=shapes.ReleaseSerializer, responses={201: shapes.ReportSerializer, 202: WithForm}
    )
    @action(["POST"], detail=True)
    def publish(self, request: Request, pk: str) -> Response:
        """Publish it (201), or schedule a periodic report for its next window (202)."""
        draft, wish = self.get_object(), validated(shapes.ReleaseSerializer, request)
        if report := release.send(draft, user_of(request), **wish):
            return Response(shapes.ReportSerializer(report).data, status.HTTP_201_CREATED)
        return Response(WithForm(draft).data, status.HTTP_202_ACCEPTED)

    @extend_schema(request=None)
    @action(["POST"], detail=True, url_path="call-back")
    def call_back(self, request: Request, pk: str) -> Response:
        """Make a scheduled report a draft again."""
        release.call_back(draft := self.get_object(), user_of(request))
        return Response(WithForm(draft).data)
