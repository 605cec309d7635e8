from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from exchange import clock
from exchange.accounts import access
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.web import navigation
from exchange.web.pagination import page_of


@access.public
def home(request: HttpRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        is_new = not User.objects.with_role(Role.ADMINISTRATOR).exists()
        return render(request, "accounts/welcome.html", {"needs_administrator": is_new})
    page = page_of(request, navigation.needs(request.user), size=20)
    return render(request, "accounts/home.html", {"page": page, "today": clock.today()})
