from django.urls import re_path

from marketdata import api

_INSTRUMENT = r"^instruments/(?P<symbol>[\w.-]+)"

urlpatterns = [
    re_path(rf"{_INSTRUMENT}/book/$", api.BookView.as_view(), name="book"),
    re_path(rf"{_INSTRUMENT}/trades/$", api.TapeView.as_view(), name="tape"),
    re_path(rf"{_INSTRUMENT}/candles/$", api.CandlesView.as_view(), name="candles"),
]
