"""Which conditions are compared, by the rules of src/steps/run/contrasts.ts."""

import itertools
import re
from collections.abc import Callable

from snakemake.exceptions import WorkflowError

from .declared import JOB_TABLE


def chemistry_of(preset: str | None) -> str | None:
    return preset if preset in JOB_TABLE["chemistries"] else None


def contrasts_of(presets: dict[str, str | None], settings: dict, warn: Callable) -> list[tuple[str, str]]:
    """`presets` has each condition's, in the sheet's order."""
    reference = settings.get("reference_condition")
    if "contrasts" not in settings and reference is None:
        pairs = [(a, b) for a, b in itertools.combinations(presets, 2) if presets[a] == presets[b]]
        if len(pairs) > JOB_TABLE["mostUnaskedContrasts"]:
            warn(
                f"Every two conditions are compared, which makes {len(pairs):,} comparisons. "
                "Choose some with contrasts or reference_condition."
            )
        return pairs
    pairs = []
    for item in map(str.strip, settings.get("contrasts", "").split(",")):
        if item in ("", "none"):
            continue
        pairs.append(tuple(re.split("_vs_|:", item)))
        if len(pairs[-1]) != 2 or pairs[-1][0] == pairs[-1][1]:
            raise WorkflowError(f'The contrast "{item}" must name two conditions, as A_vs_B.')
    for name in itertools.chain([reference], *pairs):
        if name is not None and name not in presets:
            raise WorkflowError(
                f'The sheet has no condition "{name}" to compare. It has {", ".join(presets) or "none"}.'
            )
    for a, b in pairs:
        if chemistry_of(presets[a]) != chemistry_of(presets[b]):
            raise WorkflowError(
                f"{a} and {b} are different kinds of experiment, so they cannot be compared. "
                "Take them out of contrasts."
            )
    if reference is not None:
        others = [name for name in presets if chemistry_of(presets[name]) != chemistry_of(presets[reference])]
        if others:
            warn(
                "These conditions are of another kind of experiment than the reference, "
                f"and are not compared with it: {', '.join(others)}."
            )
        pairs += [(reference, name) for name in presets if name not in (reference, *others)]
    return list(dict.fromkeys(pairs))
