"""Folds one window for each line of JSON, and answers with one."""

import json
import sys

import RNA

# The partition function is scaled by a guess of its size. These multiples of the least energy are tried in turn.
SCALES = [1, 0.85, 0.7, 1.15, 0.55, 1.3, 0.4, 1.5, 0.25, 2, 0.1]
# ViennaRNA's energy for a fold or a sum that failed.
FAILED = 10_000
LEAST_PROBABILITY = 1e-4
# In hundredths of a kcal/mol. The number of folds explodes with the range, so it widens slowly.
FIRST_RANGE, WIDENING, WIDEST_RANGE = 10, 1.3, 3000


def compound_of(job: dict, lone_pairs: bool) -> RNA.fold_compound:
    model = RNA.md(temperature=job["temperature"], noLP=int(not lone_pairs), max_bp_span=job["span"])
    model.circ = int(job["isCircular"])
    model.uniq_ML = int(job["suboptimal"] > 0)
    compound = RNA.fold_compound(job["sequence"], model)
    # ViennaRNA counts from 1, and gives a negative value no pseudo-energy.
    if max(job["values"]) >= 0:
        compound.sc_add_SHAPE_deigan([-999.0, *map(float, job["values"])], job["slope"], job["intercept"])
    if job.get("constraint"):
        compound.hc_add_from_db(job["constraint"], RNA.CONSTRAINT_DB_DEFAULT | RNA.CONSTRAINT_DB_ENFORCE_BP)
    return compound


def probabilities(compound: RNA.fold_compound, brackets: str, energy: float) -> list | None:
    """None if every scale overflows."""
    for scale in SCALES:
        compound.exp_params_rescale(energy * scale)
        if not abs(compound.pf()[1]) < FAILED:
            continue
        pairs = [[pair.i - 1, pair.j - 1, pair.p] for pair in compound.plist_from_probs(LEAST_PROBABILITY)]
        if all(0 <= pair[2] <= 1.001 for pair in pairs) and (pairs or "(" not in brackets):
            return pairs
    return None


def next_best(compound: RNA.fold_compound, best: str, count: int) -> list:
    reach, found = FIRST_RANGE, []
    while count > len(found) and reach < WIDEST_RANGE:
        found = sorted({(round(each.energy, 2), each.structure) for each in compound.subopt(int(reach))})
        found = [each for each in found if each[1] != best]
        reach *= WIDENING
    return [{"energy": energy, "brackets": brackets} for energy, brackets in found[:count]]


for line in sys.stdin:
    job = json.loads(line)
    compound = compound_of(job, lone_pairs=False)
    brackets, energy = compound.mfe()
    if energy >= FAILED:
        # A constraint may ask for a lone pair.
        compound = compound_of(job, lone_pairs=True)
        brackets, energy = compound.mfe()
    answer = {"brackets": brackets, "energy": round(energy, 2), "pairs": [], "others": []}
    if energy < FAILED:
        answer["others"] = next_best(compound, brackets, job["suboptimal"])
        answer["pairs"] = probabilities(compound, brackets, energy) if job["wantsProbabilities"] else []
    print(json.dumps(answer), flush=True)
