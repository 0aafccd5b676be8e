"""A laboratory with three people."""

import io

from tests.books import write

MANAGER, ENGINEER, AUTHORISER = "Quality manager", "Test engineer", "Technical manager"
STAFF = [[MANAGER, "reviewer; manager"], [ENGINEER, "engineer"], [AUTHORISER, "authoriser"]]


def laboratory(rows=STAFF, equipment=(), **fields):
    """The bytes of a laboratory.xlsx with this Personnel."""
    sheets = {
        "Laboratory": [["Field", "Value"], ["Name", "Example basin"], *map(list, fields.items())],
        "Personnel": [["Name", "Role", "From", "Until"], *rows],
    }
    return write(io.BytesIO(), sheets | ({"Equipment": equipment} if equipment else {})).getvalue()
