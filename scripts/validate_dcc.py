"""Validates DCC files with PTB's dcclib, and prints a JSON list of error messages for each file.

It runs on Python 3.14 in .validators/dcclib. Without --schema, it applies PTB's Schematron rules.
"""

import argparse
import json

from dcclib.validation import SchematronValidator, XsdValidator


def get_schema_errors(schema_path: str, paths: list[str]) -> list[list[str]]:
    validator = XsdValidator.from_file(schema_path)
    return [[error.message for error in validator.validate_file(path).errors] for path in paths]


def get_schematron_errors(paths: list[str]) -> list[list[str]]:
    """dcclib's `is_valid` ignores the rules that are written as reports with the role "error"."""
    results = map(SchematronValidator.for_dcc().validate_file, paths)
    return [
        [assertion.text for assertion in result.failed_assertions]
        + [report.text for report in result.successful_reports if report.role == "error"]
        for result in results
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--schema", help="the path of dcc.xsd")
    parser.add_argument("paths", nargs="+")
    arguments = parser.parse_args()
    if arguments.schema:
        print(json.dumps(get_schema_errors(arguments.schema, arguments.paths)))
    else:
        print(json.dumps(get_schematron_errors(arguments.paths)))
