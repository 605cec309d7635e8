from django.urls import path

from exchange.board.sanctions import views as sanctions
from exchange.board.views import cases, deciding, drafts, inbox, public, steps

app_name = "board"
urlpatterns = [
    path("cases/", cases.cases, name="cases"),
    path("cases/new/", drafts.new, name="new"),
    path("cases/new/<str:key>/", drafts.start, name="start"),
    path("cases/<int:pk>/", cases.case, name="case"),
    path("cases/<int:pk>/edit/", drafts.edit, name="edit"),
    path("cases/<int:pk>/review/", deciding.review, name="review"),
    path("cases/<int:pk>/resolution/", deciding.propose, name="propose"),
    path("cases/<int:pk>/versions/<int:number>/", cases.version, name="version"),
    path("cases/<int:pk>/versions/<int:number>/pdf/", cases.version_pdf, name="version-pdf"),
    path("cases/<int:pk>/<slug:name>/", steps.step, name="step"),
    path("cases/<int:pk>/<slug:name>/<str:key>/", steps.step, name="condition-step"),
    path("documents/<int:pk>/", cases.document, name="document"),
    path("agenda/", deciding.agenda, name="agenda"),
    path("agenda/<int:pk>/vote/", deciding.vote, name="vote"),
    path("resolutions/", public.resolutions, name="resolutions"),
    path("resolutions/<int:pk>/", public.resolution, name="resolution"),
    path("resolutions/<int:pk>/pdf/", public.resolution_pdf, name="resolution-pdf"),
    path("notices/", public.notices, name="public-notices"),
    path("notices/<int:pk>/", public.notice, name="public-notice"),
    path("penalties/", sanctions.penalties, name="penalties"),
    path("penalties/<int:pk>/proof/", sanctions.send_proof, name="send-proof"),
    path("penalties/<int:pk>/check/", sanctions.check_proof, name="check-proof"),
    path("inbox/", inbox.inbox, name="inbox"),
    path("inbox/<int:pk>/", inbox.follow, name="follow-notice"),
]
