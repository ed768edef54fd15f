"""The files that "npm run derive" writes from the declarations."""

import json
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CONFIG_SCHEMA = json.loads((ROOT / "snakemake" / "schemas" / "config.schema.json").read_text())
SHEET_SCHEMA = json.loads((ROOT / "schemas" / "sheet.schema.json").read_text())["items"]
_TABLE = json.loads((ROOT / "schemas" / "steps.json").read_text())
STEPS, UNALIGNED_FILES = _TABLE["steps"], _TABLE["unalignedFiles"]
