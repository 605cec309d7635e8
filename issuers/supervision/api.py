from typing import Any

from rest_framework import serializers, viewsets
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from issuers.supervision import legend


class DesignationSerializer(serializers.Serializer[legend.Row]):
    code = serializers.CharField(source="sign.code")
    meaning = serializers.CharField(source="sign.meaning")
    rule = serializers.CharField(source="sign.source")
    symbols = serializers.ListField(child=serializers.CharField(), help_text="Who carries it now.")


class DesignationViewSet(viewsets.GenericViewSet[Any]):
    permission_classes = [AllowAny]
    serializer_class = DesignationSerializer
    filter_backends = ()

    def list(self, request: Request) -> Response:
        """The legend of the codes in an instrument's `marks`."""
        rows: Any = [row for _title, rows in legend.today() for row in rows]
        page = self.paginate_queryset(rows)
        return self.get_paginated_response(self.get_serializer(page, many=True).data)
