"""The staff's pages: upload a file, look at what it would do, and confirm."""

from collections import Counter
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods

from exchange import rulebook
from exchange.accounts import access
from exchange.accounts.models import AuditEntry
from exchange.refusal import Refusal
from exchange.tables import TableError
from exchange.trading.importing import uploads
from exchange.trading.importing.forms import UploadForm
from exchange.trading.importing.loading import AUDIT_ACTION
from exchange.trading.importing.planning import Plan, make_plan
from exchange.web.pagination import page_of

RECENT_IMPORTS = 5


@access.role_required(*uploads.ROLES)
@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        return _upload_page(request, UploadForm())
    form = UploadForm(request.POST, request.FILES)
    if not form.is_valid():
        return _upload_page(request, form)
    try:
        upload_id, _plan = uploads.receive(access.user_of(request), **form.cleaned_data)
    except TableError as error:
        return _upload_page(request, form, error)
    return redirect("instrument-import-preview", upload_id)


@access.role_required(*uploads.ROLES)
@require_http_methods(["GET", "HEAD", "POST"])
def preview(request: HttpRequest, upload_id: UUID) -> HttpResponse:
    user = access.user_of(request)
    try:
        if request.method == "POST":
            messages.success(request, _outcome(uploads.confirm(user, upload_id)))
            return redirect("instrument-import")
        source = uploads.kept(user, upload_id)
        plan = make_plan(source)
    except TableError as error:
        return _upload_page(request, UploadForm(), error)
    except Refusal as refusal:
        messages.warning(request, str(refusal))
        return redirect("instrument-import")

    markets = {key: _(market.title) for key, market in rulebook.load().markets.items()}
    rows = [(item, markets[item.instrument.trading_class.market]) for item in plan.items]
    context = {
        "file_name": source.name,
        "plan": plan,
        "new_by_market": Counter(
            markets[item.instrument.trading_class.market] for item in plan.new
        ).most_common(),
        "page": page_of(request, rows, size=100),
    }
    return render(request, "trading/importing/preview.html", context)


def _upload_page(
    request: HttpRequest, form: UploadForm, error: TableError | None = None
) -> HttpResponse:
    imports = AuditEntry.objects.filter(action=AUDIT_ACTION).select_related("actor")
    context = {
        "form": form,
        "problems": error.problems if error else [],
        "recent": imports.order_by("-pk")[:RECENT_IMPORTS],
    }
    return render(request, "trading/importing/upload.html", context)


def _outcome(plan: Plan) -> str:
    count = len(plan.new)
    if not count:
        return _("Nothing changed: the exchange already has every instrument in the file.")
    message = ngettext("Imported %(count)d instrument.", "Imported %(count)d instruments.", count)
    return message % {"count": count}
