"""The pages that start a campaign."""

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user

from calc.methods import METHODS
from reporting.desk.access.roles import requires
from reporting.desk.campaigns import starting
from reporting.desk.pages.requests import folder, pages, typed, workbook_of
from reporting.issuing.numbers import bare_key

blueprint = pages("starting")


@blueprint.get("/start")
@requires("engineer")
def choose() -> str:
    return render_template("desk/start.html.j2", methods=METHODS, campaigns=folder().campaigns())


@blueprint.route("/start/blank/<method>", methods=["GET", "POST"])
@requires("engineer")
def blank(method: str) -> ResponseReturnValue:
    if method not in METHODS:
        abort(404, "There is no such method.")
    if request.method != "POST":
        number = starting.proposed_number(folder(), method)
        return render_template("desk/number.html.j2", number=number, method=METHODS[method])
    name = starting.from_blank(folder(), method, _number(), typed("name"), current_user.name)
    return redirect(url_for("campaigns.campaign", name=name))


@blueprint.route("/start/like", methods=["GET", "POST"])
@requires("engineer")
def like() -> ResponseReturnValue:
    earlier = request.args.get("earlier", "")
    workbook_of(earlier)
    if request.method != "POST":
        headline = folder().headlines()[earlier]
        number = starting.proposed_number(folder(), headline.method, headline.number)
        return render_template("desk/number.html.j2", number=number, earlier=earlier)
    name = starting.from_earlier(folder(), earlier, _number(), typed("name"), current_user.name)
    flash(f"It has the customer, settings and sources of uncertainty of {earlier}. Check them.")
    return redirect(url_for("campaigns.campaign", name=name))


@blueprint.route("/start/correction", methods=["GET", "POST"])
@requires("engineer", "reviewer", "authoriser")
def correction() -> ResponseReturnValue:
    register = folder().register() or abort(404, "Nothing has been issued.")
    report = register.issued(request.args.get("number", ""))
    if request.method != "POST":
        number = starting.proposed_number(folder(), like=report.number)
        return render_template("desk/number.html.j2", number=number, report=report)
    reason = typed("reason", "the reason for the correction")
    name, advice = starting.as_correction(
        folder(), register, report.number, reason, _number(), typed("name"), current_user.name
    )
    flash(f"This campaign will replace {report.number} once it is issued. {advice}"[:1000])
    for other, headline in folder().headlines().items():
        if other != name and bare_key(headline.replaces) == bare_key(report.number):
            flash(f"{other} is a correction of it too. Only one of them can be issued.", "warning")
    return redirect(url_for("campaigns.campaign", name=name))


def _number() -> str:
    return typed("number", "the report a number")
