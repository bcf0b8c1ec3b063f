"""Validates replies against the Reconciliation API's schemas.

Usage: validate_replies.py SCHEMA_FOLDER REPLIES, where REPLIES maps a schema's name to a reply.
"""

import json
import sys
from pathlib import Path
from typing import Any

from jsonschema import Draft7Validator  # type: ignore[import-untyped]
from referencing import Registry, Resource
from referencing.jsonschema import DRAFT7

FOLDER = Path(sys.argv[1])


def schema(uri: str) -> Resource[Any]:
    """Schemas refer to their siblings, which are read from the folder and never fetched."""
    text = (FOLDER / uri.rsplit("/", 1)[-1]).read_text(encoding="utf-8")
    return DRAFT7.create_resource(json.loads(text))


def main() -> int:
    registry: Registry[Any] = Registry(retrieve=schema)  # type: ignore[call-arg]
    replies = json.loads(Path(sys.argv[2]).read_text(encoding="utf-8"))
    faults = [
        f"{name}: {error.message}"
        for name, reply in replies.items()
        for error in Draft7Validator(
            schema(f"{name}.json").contents, registry=registry
        ).iter_errors(reply)
    ]
    print("\n".join(faults), file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
