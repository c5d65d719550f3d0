"""Writes the JSON Schemas in docs/schemas from the model."""

import json
from pathlib import Path

from takeapart import Product
from takeapart.formats.result_json import ResultFile

FOLDER = Path(__file__).parents[1] / "docs" / "schemas"


def schemas() -> dict[Path, str]:
    product, result = Product.model_json_schema(), ResultFile.model_json_schema()
    product["properties"]["$schema"] = {"type": "string"}
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return {
        FOLDER / f"{name}.schema.json": json.dumps(dialect | schema, indent=1) + "\n"
        for name, schema in (("product", product), ("result", result))
    }


if __name__ == "__main__":
    for path, text in schemas().items():
        path.write_text(text, encoding="utf-8")
