from django.urls import path

from exchange.trading.desk import views

app_name = "desk"

urlpatterns = [
    path("desk/", views.overview, name="overview"),
    path("desk/instruments/<str:symbol>/", views.instrument, name="instrument"),
    path("desk/instruments/<str:symbol>/<slug:key>/", views.act, name="act"),
    path("desk/markets/<slug:market>/postpone/", views.postpone_market, name="postpone-market"),
    path("desk/decisions/", views.log, name="log"),
    path("desk/skip/next-opening/", views.skip, {"target": "next_opening"}, name="skip-day"),
    path("desk/skip/next-phase/", views.skip, {"target": "next_phase"}, name="skip"),
    path("desk/skip/next-phase/<str:symbol>/", views.skip, {"target": "next_phase"}, name="skip"),
]
