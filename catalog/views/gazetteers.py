from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from catalog.forms.gazetteers import GazetteerForm
from catalog.models import Gazetteer
from catalog.services import gazetteers as services
from historiquake.accounts.access import MemberRequest, requires
from historiquake.accounts.models import Role
from historiquake.forms import refusals_shown_on
from historiquake.responses import page_of


@requires(Role.HISTORIAN)
def gazetteers(request: MemberRequest) -> HttpResponse:
    form, imported = GazetteerForm(request.POST or None, request.FILES or None), []
    if form.is_valid():
        with refusals_shown_on(form):
            contents = [(file.name, file.read()) for file in form.cleaned_data["uploads"]]
            imported = services.import_gazetteers(contents, form.cleaned_data["credit"])
            form = GazetteerForm()
    sizes = Gazetteer.objects.annotate(size=Count("entries"), located=Count("entries__latitude"))
    context = {
        "form": form,
        "imported": imported,
        "page": page_of(request, sizes.order_by("title")),
    }
    return render(request, "catalog/places/gazetteers.html", context)


@requires(Role.HISTORIAN)
def delete_gazetteer(request: MemberRequest, gazetteer_id: int) -> HttpResponse:
    gazetteer = get_object_or_404(Gazetteer, pk=gazetteer_id)
    if request.method == "POST":
        services.delete_gazetteer(gazetteer)
        messages.success(request, _("The gazetteer is deleted."))
        return redirect("catalog:gazetteers")
    context = {
        "title": _("Delete the gazetteer %s") % gazetteer,
        "intro": _("Its names are no longer offered. Places keep the positions taken from it."),
        "submit": _("Delete"),
        "back": reverse("catalog:gazetteers"),
    }
    return render(request, "form_page.html", context)
