"""What anybody can read: the register of resolutions, and public notices."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from exchange.accounts.access import public
from exchange.board import access, downloads, register
from exchange.board.models import PublicNotice
from exchange.web.pagination import page_of


class Search(forms.Form):
    q = forms.CharField(label=_("Search"), required=False, max_length=200)


class RegisterSearch(forms.Form):
    q = forms.CharField(label=_("Number or words"), required=False, max_length=200)
    year = forms.IntegerField(label=_("Year"), required=False, min_value=1900, max_value=2199)


@public
def resolutions(request: HttpRequest) -> HttpResponse:
    form = RegisterSearch(request.GET)
    form.is_valid()
    found = register.resolutions(form.cleaned_data.get("q", ""), form.cleaned_data.get("year"))
    context = {"form": form, "page": page_of(request, found)}
    return render(request, "board/resolutions.html", context)


@public
def resolution(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(register.resolutions_for(request.user), pk=pk)
    context = {"resolution": found, "in_full": access.may_read_in_full(request.user, found)}
    return render(request, "board/resolution.html", context)


@public
def resolution_pdf(request: HttpRequest, pk: int) -> HttpResponseBase:
    found = get_object_or_404(register.resolutions_for(request.user), pk=pk)
    return downloads.resolution(found, request.user)


@public
def notices(request: HttpRequest) -> HttpResponse:
    form = Search(request.GET)
    form.is_valid()
    page = page_of(request, register.public_notices(form.cleaned_data.get("q", "")))
    return render(request, "board/public_notices.html", {"form": form, "page": page})


@public
def notice(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(PublicNotice, pk=pk)
    return render(request, "board/public_notice.html", {"notice": found})
