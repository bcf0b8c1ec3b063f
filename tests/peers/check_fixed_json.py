"""Holds documents of the fixed JSON shape to their schema, and to the Turtle of the same entities.

Usage: check_fixed_json.py SCHEMA GRAPH DOCUMENTS. GRAPH is the whole export as N-Triples, and each
line of DOCUMENTS is an array of two strings: the JSON and the Turtle.
"""

import json
import logging
import sys
from collections import defaultdict
from pathlib import Path

from jsonschema import Draft202012Validator
from rdflib import DCTERMS, FOAF, Graph

# rdflib complains of addresses in real records.
logging.disable(logging.WARNING)
ABOUT_THE_DOCUMENT = {FOAF.isPrimaryTopicOf, DCTERMS.conformsTo, DCTERMS.license}

schema = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
Draft202012Validator.check_schema(schema)
validator = Draft202012Validator(schema)
known_keys = {*schema["$defs"]["node"]["properties"], *schema["properties"]}
known_keys |= {"value", "lang", *schema["properties"]["document"]["properties"]}
published = Graph().parse(sys.argv[2], format="nt")
types = defaultdict(set)
faults = []


def note_types(value):
    if isinstance(value, dict):
        for key, inner in value.items():
            if key != "@context":
                items = inner if isinstance(inner, list) else []
                types[key].add(type(inner).__name__)
                types[key + "[]"].update(type(item).__name__ for item in items)
                note_types(inner)
    elif isinstance(value, list):
        for item in value:
            note_types(item)


with Path(sys.argv[3]).open(encoding="utf-8") as lines:
    for text, turtle in map(json.loads, lines):
        document = json.loads(text)
        note_types(document)
        name = document["id"]
        faults += [f"{name}: {error.message}" for error in validator.iter_errors(document)]
        ours = set(Graph().parse(data=text, format="json-ld"))
        theirs = set(Graph().parse(data=turtle, format="turtle"))
        faults += [f"{name} lacks {triple}" for triple in theirs - ours]
        added = (triple for triple in ours - theirs if triple[1] not in ABOUT_THE_DOCUMENT)
        faults += [f"{name} invents {triple}" for triple in added if triple not in published]

faults += [f"{key} has the types {seen}" for key, seen in types.items() if len(seen) > 1]
keys = {key for key in types if not key.endswith("[]") and not key.startswith("role_")}
faults += [f"{key} is not in the schema" for key in keys - known_keys]
print("\n".join(faults[:40]), file=sys.stderr)
print(len(keys))
sys.exit(1 if faults else 0)
