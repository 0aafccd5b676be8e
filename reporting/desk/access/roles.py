"""Which roles a view asks for."""

from collections.abc import Callable
from functools import wraps

from flask import abort
from flask_login import current_user


def requires[**P, T](*roles: str) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Let a view serve only those who have one of these roles today."""

    def decorate(view: Callable[P, T]) -> Callable[P, T]:
        @wraps(view)
        def guarded(*args: P.args, **keywords: P.kwargs) -> T:
            if not current_user.roles & set(roles):
                abort(403, f"This needs the role {' or '.join(roles)}, which you do not have.")
            return view(*args, **keywords)

        return guarded

    return decorate
