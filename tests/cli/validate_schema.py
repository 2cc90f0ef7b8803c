"""Usage: validate_schema.py SCHEMA MODEL...   Prints one line for each way in which a model breaks the schema."""

import json
import sys
from pathlib import Path

import jsonschema
import yaml


def main(schema_file: str, *models: str) -> None:
    schema = json.loads(Path(schema_file).read_text(encoding="utf-8"))
    jsonschema.Draft7Validator.check_schema(schema)
    for model in models:
        document = yaml.safe_load(Path(model).read_text(encoding="utf-8"))
        for error in jsonschema.Draft7Validator(schema).iter_errors(document):
            print(f"{model}: {error.message}")


if __name__ == "__main__":
    main(*sys.argv[1:])
