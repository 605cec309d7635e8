"""Reports as an Atom feed."""

import re
from collections.abc import Iterable
from typing import Final

from django.conf import settings
from django.urls import reverse
from django.utils.feedgenerator import Atom1Feed
from django.utils.html import escape, linebreaks
from django.utils.translation import gettext as _

from issuers.models import Report

ENTRIES: Final = 100
_NOT_IN_XML: Final = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def atom(reports: Iterable[Report], path: str) -> str:
    """A feed of these reports, which is served at `path`."""
    feed = Atom1Feed(
        title=_("Issuers' reports"),
        link=settings.SITE_URL + reverse("issuers:reports"),
        description=None,
        feed_url=settings.SITE_URL + path,
        feed_guid=settings.SITE_URL + path,
    )
    for report in reports:
        address = settings.SITE_URL + report.get_absolute_url()
        feed.add_item(
            title=_printable(f"{report.issuer}, {report.number}: {report.title}"),
            link=address,
            unique_id=address,
            description=_printable(linebreaks(escape(report.text or report.title))),
            author_name=_printable(report.issuer.name),
            pubdate=report.published_at,
            updateddate=report.published_at,
            categories=[str(report.kind.title)],
        )
    return feed.writeString("utf-8")


def _printable(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)
