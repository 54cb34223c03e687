"""Who may open a view. Every view is decorated with `public` or with `requires`."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _

from historiquake.accounts.models import Role, User

View = Callable[..., HttpResponseBase]


class MemberRequest(HttpRequest):
    """The request of someone who is signed in, as `requires` guarantees."""

    user: User


def has_role(user: Any, role: Role) -> bool:
    ranks = Role.values
    return isinstance(user, User) and ranks.index(user.role) >= ranks.index(role)


def check_role(user: Any, role: Role) -> None:
    if not has_role(user, role):
        raise PermissionDenied(_("This needs the role “%s” or a higher one.") % role.label)


def requires(role: Role) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
            if not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            check_role(request.user, role)
            return view(request, **arguments)

        return guarded

    return decorate


def public(view: View) -> View:
    """Open to strangers, so the view must find its objects through a `visible_to` selector.

    A stranger is asked to sign in for whatever is not found, and so cannot tell a private
    earthquake from one that does not exist.
    """

    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        try:
            return view(request, **arguments)
        except Http404:
            if request.user.is_authenticated:
                raise
            return redirect_to_login(request.get_full_path())

    return guarded


def describe_attempt(username: str | None, address: str | None, *others: object) -> str:
    """A sign-in, for the log. The name is quoted, so that it cannot forge a line."""
    return f"{(username or '')[:150]!r} from {address}"
