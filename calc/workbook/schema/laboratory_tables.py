"""The tables of laboratory.xlsx: its equipment, its scope and its personnel."""

from dataclasses import replace

from calc.workbook.schema.columns import above_zero, as_typed, text, to_issue
from calc.workbook.schema.declaration import (
    Choice,
    Column,
    Kind,
    Need,
    Sheet,
    Sign,
)
from calc.workbook.schema.sheets import COVERAGE_FACTOR, DOF, LABORATORY, equipment

CERTIFICATES = Sheet(
    "Equipment",
    "One row for each calibration of each instrument and standard. Keep the old rows.",
    (
        text("Equipment", "Its short name.", "ID", "Peralatan", "Alat", need=Need.ALWAYS),
        text("Description", "What it is.", "Uraian"),
        text("Serial number", "Its serial number.", "Serial", "Nomor seri"),
        to_issue("Certificate", "The number of this calibration's certificate.", "Sertifikat"),
        to_issue("Calibrated by", "Who calibrated it.", "Dikalibrasi oleh"),
        to_issue("Calibrated on", "When.", "Tanggal kalibrasi", kind=Kind.DATE),
        to_issue("Valid until", "The last valid day.", "Berlaku hingga", kind=Kind.DATE),
        replace(
            equipment(
                "Calibrated against",
                "The standards used, separated by semicolons; SI for a national standard.",
                "Dikalibrasi terhadap",
            ),
            need=Need.TO_ISSUE,
        ),
        replace(
            as_typed("U", "The certificate's expanded uncertainty.", sign=Sign.POSITIVE),
            need=Need.TO_ISSUE,
        ),
        to_issue("Unit", "The unit of U, % of value, or % points.", "Satuan"),
        replace(COVERAGE_FACTOR, need=Need.TO_ISSUE),
        DOF,
    ),
    aliases=("Peralatan",),
)
"""The columns of `Equipment` that every campaign reads."""
DRIFT = as_typed(
    "Drift",
    "The most that the error changes in a year, for a line of Uncertainties of Kind drift.",
    "Drift per year",
    "Drift/year",
    "Hanyutan",
    sign=Sign.NOT_NEGATIVE,
)
RETIRED = Column(
    "Retired on",
    "The last day in service, in the instrument's latest row. From then on it does not fall due.",
    Kind.DATE,
    aliases=("Tanggal penarikan",),
)
HISTORY = (
    as_typed(
        "As found",
        "The error before any adjustment, at the same point each time. Like the other amounts, it "
        "is in the row's Unit, unless its cell or heading has another.",
        "Sebelum penyetelan",
    ),
    as_typed(
        "As left", "The error after an adjustment; As found when empty.", "Sesudah penyetelan"
    ),
    as_typed(
        "Tolerance",
        "The permitted error, to either side. This and the next five hold until a later row has "
        "another.",
        "Toleransi",
        sign=Sign.POSITIVE,
    ),
    as_typed("Lower limit", "The least permitted error, in place of Tolerance.", "Batas bawah"),
    as_typed("Upper limit", "The greatest permitted error, in place of Tolerance.", "Batas atas"),
    Column(
        "Reliability",
        "The probability of being in tolerance at the end of an interval; 95 % when empty.",
        Kind.NUMBER,
        aliases=("Keandalan",),
        unit="%",
        sign=Sign.POSITIVE,
    ),
    as_typed(
        "Target standard uncertainty",
        "The interval ends when drift has raised the standard uncertainty to this.",
        "Target ketidakpastian baku",
        sign=Sign.POSITIVE,
    ),
    above_zero(
        "Drift degree", "Of the curve of drift: 1 (when empty), 2 or 3.", "Derajat hanyutan"
    ),
    DRIFT,
    RETIRED,
)
"""Its further columns. A laboratory may have had its own by these names, so none is an input of a
campaign, except a `Drift` that one asks for."""
EQUIPMENT = replace(CERTIFICATES, columns=(*CERTIFICATES.columns, *HISTORY))

SCOPE = Sheet(
    "Scope",
    "What the laboratory is accredited for. A row with only a Method covers all of it.",
    (
        text("Method", "The method, as Campaign names it.", "Metode", need=Need.ALWAYS),
        text(
            "Symbol", "The result or coordinate that the range is of, such as RT or Load.", "Simbol"
        ),
        as_typed("From", "The range's lower end.", "Lower", "Dari"),
        as_typed("To", "Its upper end.", "Upper", "Sampai"),
        text("Unit", "The unit of From, To and CMC.", "Satuan"),
        as_typed("CMC", "The least U that may be stated.", sign=Sign.NOT_NEGATIVE),
        Column(
            "Relative CMC",
            "A part of the value, added to CMC.",
            Kind.NUMBER,
            aliases=("CMC relatif",),
            unit="%",
            sign=Sign.NOT_NEGATIVE,
        ),
    ),
    aliases=("Ruang lingkup", "Lingkup"),
)

PERSONNEL = Sheet(
    "Personnel",
    "Who may review and who may authorise. While it is empty, anyone may.",
    (
        text("Name", "As it is to be given with --by.", "Person", "Nama", need=Need.ALWAYS),
        Column(
            "Role",
            "A reviewer approves, an authoriser issues, and an authoriser or manager withdraws. "
            "Separate several with semicolons, or give each a row.",
            need=Need.ALWAYS,
            aliases=("Roles", "Peran"),
            choices=(
                Choice("engineer", ("test engineer", "insinyur", "penguji")),
                Choice("reviewer", ("review", "approve", "approver", "pemeriksa")),
                Choice("authoriser", ("authorizer", "authorise", "authorize", "pengesah")),
                Choice("manager", ("manajer",)),
            ),
        ),
        Column("From", "Its first day, if any.", Kind.DATE, aliases=("Valid from", "Dari")),
        Column(
            "Until", "Its last day, if any.", Kind.DATE, aliases=("Valid until", "To", "Sampai")
        ),
    ),
    aliases=("Personel",),
)
"""Only laboratory.xlsx has it, and it is no input of any campaign."""


SHARED = (LABORATORY, EQUIPMENT, SCOPE)
"""The sheets that come from laboratory.xlsx when the workbook has not its own."""
