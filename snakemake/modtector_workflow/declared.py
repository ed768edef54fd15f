"""The files that "npm run derive" writes from the declarations."""

import json
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CONFIG_SCHEMA = json.loads((ROOT / "snakemake" / "schemas" / "config.schema.json").read_text())
SHEET_SCHEMA = json.loads((ROOT / "schemas" / "sheet.schema.json").read_text())["items"]
STEP_TABLE = json.loads((ROOT / "schemas" / "steps.json").read_text())
JOB_TABLE = json.loads((ROOT / "schemas" / "jobs.json").read_text())
STEPS, JOBS, SCOPES = STEP_TABLE["steps"], JOB_TABLE["jobs"], JOB_TABLE["scopes"]
OVERRIDES = {name: spec for name, spec in SHEET_SCHEMA["properties"].items() if "x-overrides" in spec}
