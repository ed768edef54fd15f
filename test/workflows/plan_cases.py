"""Prints what the Snakemake planner makes of each case in cases.json, for planners.test.ts."""

import json
import os
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[2] / "snakemake"))

from modtector_workflow.checks import check_needs
from modtector_workflow.clashes import refuse_clashes
from modtector_workflow.plan import Plan, fill
from modtector_workflow.settings import read_settings
from modtector_workflow.sheet import read_sheet
from snakemake.exceptions import WorkflowError


class LocalFiles:
    is_ready = staticmethod(os.path.isfile)


def outcome_of(parameters: dict) -> dict:
    settings, warnings = read_settings(parameters, True, False), []
    samples = read_sheet(settings["input"], True, warnings.append)
    check_needs(samples, settings)
    plan = Plan(samples, settings, None, LocalFiles, None)
    refuse_clashes(plan)
    return {
        "warnings": warnings + plan.warnings,
        "outputs": [fill(output, subject)[0] for job, subject in plan.asked() for output in job["outputs"]],
        "libraries": {
            name: [
                sorted(library["bams"] + library["reads"] + library["count_tables"]),
                library.get("primers") or "",
                library.get("shared_index") or "",
            ]
            for name, library in plan.subjects.libraries.items()
        },
    }


for case in json.loads(Path("cases.json").read_text()):
    try:
        print("CASE", json.dumps(outcome_of(case)))
    except WorkflowError as error:
        print("CASE", json.dumps({"error": str(error)}))
