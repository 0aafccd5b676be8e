"""What a calibration's columns are called in print, after the quantity that they hold."""

from collections.abc import Sequence
from dataclasses import replace

from calc.methods.calibration.measurands import measurand_of
from calc.methods.calibration.wording import worded
from calc.workbook.campaign import Row
from calc.workbook.schema.declaration import Sheet


def worded_sheet(method: str, sheet: Sheet, rows: Sequence[Row]) -> Sheet:
    """A calibration's sheet with the labels for its quantity, and any other sheet as it is."""
    load = next((row["Load"] for row in rows if "Load" in row), None)
    if method != "calibration" or load is None:
        return sheet
    measurand = measurand_of(load.unit)
    columns = (
        replace(column, label=measurand.reference, notation=measurand.notation)
        if column.name == "Load"
        else replace(column, label=worded(measurand, column.label))
        for column in sheet.columns
    )
    return replace(sheet, columns=tuple(columns))
