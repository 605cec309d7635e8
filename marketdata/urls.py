from django.urls import path

from marketdata.terminal.views import terminal

urlpatterns = [
    path("terminal/", terminal, name="terminal"),
    path("terminal/<str:symbol>/", terminal, name="terminal"),
]
