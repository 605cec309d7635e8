from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from exchange.accounts.access import signed_in, user_of
from exchange.board import access


@signed_in
def case(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(access.cases_for(user_of(request)), pk=pk)
    return HttpResponse(str(found), content_type="text/plain")
