from django.http import FileResponse, Http404

from exchange.board import downloads
from issuers.models.reports import Content


def download(content: Content, key: str) -> FileResponse:
    """A file of a report or draft that the caller may read."""
    if key not in content.files:
        raise Http404
    return downloads.document(content.documents[key])
