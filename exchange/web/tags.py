"""The template library that `{% load rynek %}` brings in."""

from typing import Any

from django import template
from django.conf import settings
from django.core.paginator import Page
from django.template.loader import render_to_string
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from exchange.web import figures, navigation

register = template.Library()
register.filter("price", figures.price)
register.filter("amount", figures.price)
register.filter("quantity", figures.quantity)


@register.simple_tag(takes_context=True)
def menu(context: template.Context) -> list[Any]:
    request = context.get("request")
    return navigation.menu(request) if request else []


@register.simple_tag(takes_context=True)
def panels(context: template.Context, slot: str) -> SafeString:
    """What the apps put in a slot, "HEADER" or "HOME"."""
    request = context.get("request")
    if not hasattr(request, "user") or request is None:
        return SafeString()
    rendered = [
        render_to_string(panel.template, panel.context(request) if panel.context else {}, request)
        for panel in navigation.panels(request, slot)
    ]
    return format_html_join("", "{}", zip(rendered))


@register.simple_tag
def is_demo() -> bool:
    return settings.DEMO


@register.filter
def nearby_pages(page: Page[Any]) -> list[Any]:
    return list(page.paginator.get_elided_page_range(page.number, on_each_side=2, on_ends=1))
