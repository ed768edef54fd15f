"""The check that planned jobs lose nothing, as in src/steps/run/clashes.ts. Snakemake itself refuses a cycle."""

import os
from pathlib import Path

from snakemake.exceptions import WorkflowError

from .inputs import is_remote
from .plan import READS, Plan, fill, values_of


def place_of(path: str) -> Path:
    """Of a link itself, and not of what it points to."""
    return Path(os.path.realpath(os.path.dirname(os.path.abspath(path))), os.path.basename(path))


def refuse_clashes(plan: Plan) -> None:
    """A job's outputs are cleared before it runs, so no file of the user's, and no other job's output, may be or lie in one."""
    outputs = set()
    for job, subject in plan.asked(first_chunk_only=True):
        for output in (os.path.abspath(plan.at(fill(template, subject)[0])) for template in job["outputs"]):
            if place_of(output) in outputs:
                raise WorkflowError(f"Two jobs would write {output}. Rename a sample or condition.")
            outputs.add(place_of(output))
    libraries = plan.subjects.libraries.values()
    inputs = [path for library in libraries for name in READS for path in values_of(library, name)]
    inputs += [library["index"] for library in libraries if library["reads"] and library["index"]]
    for path in inputs + values_of(plan.subjects.run, "input") + plan.subjects.run["small_inputs"]:
        places = [] if is_remote(path) else [place_of(path), Path(os.path.realpath(path))]
        if any(each in outputs for place in places for each in (place, *place.parents)):
            raise WorkflowError(
                f"{path} is an input, and lies where this run writes. Move it, or choose another outdir."
            )
