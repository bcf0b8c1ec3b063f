"""Reads and validates SSSOM/TSV files with the sssom package, and prints each mapping's justification.

Usage: read_sssom.py FILE...
"""

import sys

from sssom.parsers import parse_sssom_table
from sssom.validators import validate_json_schema

for path in sys.argv[1:]:
    with open(path, encoding="utf-8") as file:
        table = parse_sssom_table(file, sep="\t")
    validate_json_schema(table)
    for mapping in table.to_mappings():
        print(mapping.mapping_justification)
