"""Work on a workbook, away from the process that serves the pages."""

from collections.abc import Callable

from flask import current_app, has_request_context
from flask_login import current_user


def run[T](function: Callable[..., T], *args: object) -> T:
    """What a top-level function returns, when called in one of the desk's workers.

    Raises what the function raises, and `InputError` where it passes a limit.
    """
    workers = current_app.extensions["workers"]
    if workers is None:
        return function(*args)
    person = getattr(current_user, "name", "") if has_request_context() else ""
    result: T = workers.run(function, *args, person=person)
    return result
