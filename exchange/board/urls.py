from django.urls import path

from exchange.board.views import cases

app_name = "board"
urlpatterns = [path("cases/<int:pk>/", cases.case, name="case")]
