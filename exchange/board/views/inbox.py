"""A person's own notices."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from exchange.accounts.access import signed_in, user_of
from exchange.board import notices
from exchange.web.pagination import page_of


@signed_in
def inbox(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    if request.method == "POST":
        notices.mark_read(user)
        return redirect("board:inbox")
    return render(request, "board/inbox.html", {"page": page_of(request, user.notices.all())})


@signed_in
def follow(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    notice = get_object_or_404(user.notices, pk=pk)
    notices.mark_read(user, notice.link)
    return redirect(notice.link or "board:inbox")
