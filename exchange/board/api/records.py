"""Everything around cases: procedures, documents, the agenda, the register and notices."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, status, viewsets
from rest_framework.decorators import action
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.access import user_of
from exchange.accounts.roles import Role
from exchange.board import access, downloads, notices, register, services
from exchange.board.api import inputs, outputs
from exchange.board.api.cases import PDF, given
from exchange.board.models import Document, Notice, Proposal, PublicNotice, Resolution
from exchange.board.registry import procedures
from exchange.board.services import voting


class ProcedureViewSet(viewsets.GenericViewSet[Any]):
    roles = tuple(Role)
    serializer_class = outputs.ProcedureSerializer
    filter_backends = ()

    def list(self, request: Request) -> Response:
        """The kinds of case that you can open."""
        user = user_of(request)
        offered: Any = [each for each in procedures().values() if access.may_open(user, each)]
        page = self.paginate_queryset(offered)
        return self.get_paginated_response(self.get_serializer(page, many=True).data)


class DocumentViewSet(viewsets.ReadOnlyModelViewSet[Document]):
    """The documents in the cases that you may read."""

    roles = tuple(Role)
    queryset = Document.objects.none()
    serializer_class = outputs.DocumentSerializer

    def get_queryset(self) -> QuerySet[Document]:
        return access.documents_for(user_of(self.request))

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(["GET"], detail=True)
    def content(self, request: Request, pk: str) -> HttpResponseBase:
        """The file itself."""
        return downloads.document(self.get_object())


class AgendaViewSet(viewsets.ReadOnlyModelViewSet[Proposal]):
    """The draft resolutions open to a vote. A draft can still be read by its id afterwards."""

    roles = {"vote": (Role.BOARD_MEMBER,), "*": (Role.BOARD_MEMBER, Role.LISTING_OFFICER)}
    queryset = Proposal.objects.none()
    serializer_class = outputs.ProposalSerializer

    def get_queryset(self) -> QuerySet[Proposal]:
        drafts = voting.agenda() if self.action == "list" else Proposal.objects.all()
        readable = access.cases_for(user_of(self.request))
        return drafts.filter(case__in=readable).prefetch_related("votes__member")

    @extend_schema(request=inputs.BallotSerializer)
    @action(["POST"], detail=True)
    def vote(self, request: Request, pk: str) -> Response:
        """Vote, or step aside for a conflict. It cannot be changed."""
        draft = Proposal.objects.get(pk=self.get_object().pk)
        services.vote(draft, user_of(request), **given(inputs.BallotSerializer, request))
        return Response(self.get_serializer(self.get_object()).data)


class RegisterFilter(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(method="search", max_length=200, help_text="A number, or words.")
    year = django_filters.NumberFilter(min_value=1900, max_value=2199, decimal_places=0)

    def search(self, found: QuerySet[Resolution], name: str, words: str) -> QuerySet[Resolution]:
        return found & register.resolutions(words)


class ResolutionViewSet(viewsets.ReadOnlyModelViewSet[Resolution]):
    """The public register. Those concerned find the full text in the case."""

    permission_classes = [AllowAny]
    serializer_class = outputs.ResolutionSerializer
    filterset_class = RegisterFilter

    def get_queryset(self) -> QuerySet[Resolution]:
        if self.action == "pdf":
            return register.resolutions_for(self.request.user)
        return register.resolutions()

    @extend_schema(responses=PDF)
    @action(["GET"], detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponseBase:
        """The public text, or the whole resolution if you may read its case."""
        return downloads.resolution(self.get_object(), request.user)


class PublicNoticeFilter(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(method="search", max_length=200, help_text="Words to find.")
    subject = django_filters.CharFilter(max_length=200, help_text="Such as a symbol.")

    def search(self, found: QuerySet[Any], name: str, words: str) -> QuerySet[Any]:
        return found & register.public_notices(words)


class PublicNoticeViewSet(viewsets.ReadOnlyModelViewSet[PublicNotice]):
    """What the exchange has announced, newest first."""

    permission_classes = [AllowAny]
    queryset = PublicNotice.objects.all()
    serializer_class = outputs.PublicNoticeSerializer
    filterset_class = PublicNoticeFilter


class InboxViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Notice]):
    """Your own notices, newest first."""

    roles = tuple(Role)
    queryset = Notice.objects.none()
    serializer_class = outputs.NoticeSerializer

    def get_queryset(self) -> QuerySet[Notice]:
        return user_of(self.request).notices.all()

    @extend_schema(request=None, responses={204: None})
    @action(["POST"], detail=False)
    def read(self, request: Request) -> Response:
        """Mark them all as read."""
        notices.mark_read(user_of(request))
        return Response(status=status.HTTP_204_NO_CONTENT)
