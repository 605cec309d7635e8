from django.urls import URLPattern

app_name = "issuers"
urlpatterns: list[URLPattern] = []
