from django.db.models import Count, OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from catalog.models import Change, Earthquake, Record
from catalog.selectors import records_visible_to
from historiquake.accounts.access import MemberRequest, has_role, requires
from historiquake.accounts.models import Role
from historiquake.responses import page_of
from intensity.forms.review import CommentForm
from intensity.models import Flag
from intensity.selectors.review import flags_waiting_for, open_flags
from intensity.services import flags


@requires(Role.HISTORIAN)
def raise_flag(request: MemberRequest, record_id: int) -> HttpResponse:
    record = get_object_or_404(records_visible_to(request.user), pk=record_id)
    form = CommentForm(request.POST or None)
    if form.is_valid():
        return redirect(flags.raise_flag(record, form.cleaned_data["text"], request.user))
    context = {"form": form, "title": _("Raise a flag"), "back": record.get_absolute_url()}
    return render(request, "form_page.html", context)


@requires(Role.HISTORIAN)
def reply(request: MemberRequest, flag_id: int) -> HttpResponse:
    flag = get_object_or_404(Flag, pk=flag_id)
    form = CommentForm(request.POST or None)
    if form.is_valid():
        flags.reply(flag, form.cleaned_data["text"], request.user, close="close" in request.POST)
        return redirect(flag)
    context = {"form": form, "title": _("Reply"), "back": flag.get_absolute_url()}
    return render(request, "form_page.html", context)


@requires(Role.HISTORIAN)
def inbox(request: MemberRequest) -> HttpResponse:
    user = request.user
    is_reviewer = has_role(user, Role.REVIEWER)
    waiting = flags_waiting_for(user)
    joined = open_flags().filter(comments__user=user).exclude(pk__in=waiting).distinct()
    entered = Change.objects.filter(model=Record._meta.label_lower, user=user, version=1)
    drafts = records_visible_to(user).filter(
        status=Record.Status.DRAFT, pk__in=entered.values("object_id")
    )
    context = {
        "waiting": page_of(request, waiting, 25, "waiting"),
        "joined": page_of(request, joined, 25, "joined"),
        "drafts": page_of(
            request, drafts.select_related("earthquake").order_by("pk"), 25, "drafts"
        ),
    }
    return render(
        request, "intensity/inbox.html", context | (_for_reviewers(request) if is_reviewer else {})
    )


def _for_reviewers(request: MemberRequest) -> dict[str, object]:
    """The earthquakes, the last edited first, with how many of their records await acceptance."""
    latest = Change.objects.filter(earthquake=OuterRef("pk")).values("pk")[:1]
    page = page_of(request, Earthquake.objects.order_by(Subquery(latest).desc()), 10)
    submitted = records_visible_to(request.user).filter(
        status=Record.Status.SUBMITTED, earthquake__in=[earthquake.pk for earthquake in page]
    )
    counts = dict(submitted.values_list("earthquake").annotate(Count("pk")))
    return {"page": page, "earthquakes": [(e, counts.get(e.pk, 0)) for e in page]}
