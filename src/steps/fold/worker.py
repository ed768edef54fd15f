"""Folds one window for each line of JSON, and answers with one."""

import json
import sys

import RNA

for line in sys.stdin:
    job = json.loads(line)
    model = RNA.md(temperature=job["temperature"], noLP=1, max_bp_span=job["span"])
    compound = RNA.fold_compound(job["sequence"], model)
    # ViennaRNA counts from 1, and gives a negative value no pseudo-energy.
    if max(job["values"]) >= 0:
        compound.sc_add_SHAPE_deigan([-999.0, *map(float, job["values"])], job["slope"], job["intercept"])
    brackets, energy = compound.mfe()
    pairs = []
    if job["wantsProbabilities"]:
        compound.exp_params_rescale(energy)
        compound.pf()
        pairs = [[pair.i - 1, pair.j - 1, pair.p] for pair in compound.plist_from_probs(1e-4)]
    print(json.dumps({"brackets": brackets, "pairs": pairs}), flush=True)
