from django.urls import path

from marketdata.terminal.views import terminal

urlpatterns = [
    path("terminal/", terminal, name="terminal"),
    path("terminal/<symbol>/", terminal, name="terminal"),
]
