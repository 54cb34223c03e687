from django import template
from django.core.paginator import Page
from django.template import Context
from django.template.loader import render_to_string

from historiquake.templatetags.layout import page_links

register = template.Library()


@register.simple_block_tag(takes_context=True)
def paged_table(
    context: Context, content: str, page: Page, parameter: str = "page", **attributes: str
) -> str:
    """A table around its head and body, with links to its other pages that come back to it."""
    table = {"content": content, "attributes": attributes, "anchor": f"list-{parameter}"}
    return render_to_string("parts/paged_table.html", table | page_links(context, page, parameter))
