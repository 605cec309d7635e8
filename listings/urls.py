from django.urls import path

from listings.views import instruments, issuers, rates

app_name = "listings"
urlpatterns = [
    path("listing/", issuers.overview, name="overview"),
    path("listing/apply/", issuers.apply, name="apply"),
    path("listing/admissions/<int:pk>/introduce/", issuers.introduce, name="introduce"),
    path("listing/instruments/", instruments.register, name="register"),
    path("listing/instruments/<int:pk>/", instruments.instrument, name="instrument"),
    path("listing/instruments/<int:pk>/cases/", instruments.open_measure, name="open-measure"),
    path("exchange-rates/", rates.table, name="rates"),
]
