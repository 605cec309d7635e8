from django.urls import URLPattern

app_name = "posttrade"
urlpatterns: list[URLPattern] = []
