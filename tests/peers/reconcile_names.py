"""Reconciles persons with the `reconciler` package, and prints the best candidates as CSV.

Usage: reconcile_names.py ENDPOINT NAME=BIRTH_YEAR...
"""

import sys

import pandas  # type: ignore[import-untyped]
from reconciler import reconcile  # type: ignore[import-untyped]


def main() -> None:
    people = pandas.DataFrame(
        [person.split("=") for person in sys.argv[2:]], columns=["name", "born"]
    )
    found = reconcile(
        people["name"],
        type_id="Person",
        property_mapping={"birthYear": people["born"]},
        reconciliation_endpoint=sys.argv[1],
    )
    found[["input_value", "id", "match", "type_id"]].to_csv(sys.stdout, index=False)


if __name__ == "__main__":
    main()
