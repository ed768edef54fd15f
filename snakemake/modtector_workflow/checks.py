"""What would otherwise fail only when its job starts: a mistyped flag, a missing image, an unbuilt clone."""

import difflib
import os
import re
import shlex
import shutil
import subprocess

from snakemake.exceptions import WorkflowError

from .commands import Commands
from .declared import ROOT, STEPS
from .plan import Plan

ALWAYS_RUN = ("count", "reactivity", "norm", "export", "plot", "report")


def flag_problem(words: list[str], flags: dict[str, str | None]) -> str | None:
    if words and not words[0].startswith("-"):
        return f'Unexpected "{words[0]}": every value follows a flag.'
    for word, following in zip(words, [*words[1:], ""]):
        if not re.match(r"--?[A-Za-z][^\s=]*(=|$)", word):
            continue
        spelled = word.partition("=")[0] if word.startswith("--") else word[:2]
        name = spelled.replace("_", "-")
        value = word[len(spelled) :].removeprefix("=") or following
        if name not in flags and name.replace("--no-", "--", 1) not in flags:
            nearest = difflib.get_close_matches(name, flags, n=1)
            return f"Unknown flag {spelled}." + (f" Did you mean {nearest[0]}?" if nearest else "")
        if flags.get(name) and not re.fullmatch(flags[name], value, re.IGNORECASE):
            return f'{spelled} cannot be "{value}".'
    return None


def check_step_flags(settings: dict) -> None:
    for step, spec in STEPS.items():
        if problem := flag_problem(shlex.split(settings.get(f"{step}_args", "")), spec["flags"]):
            raise WorkflowError(f'In {step}_args: {problem} See "modtector {step} --help".')


def succeeds(*command: str) -> bool:
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def image_problem(runtime: str, name: str) -> str | None:
    if name.startswith("/") or name.endswith(".sif"):
        return None if os.path.exists(name) else 'does not exist. Convert the image with "apptainer build"'
    if runtime == "apptainer":
        advice = 'is out of Apptainer\'s reach. Convert the image of run with "apptainer build", and give it as image'
        return advice if name.startswith("localhost/") else None
    # The machine that only submits jobs may have no engine of its own.
    if not shutil.which(runtime) or succeeds(runtime, "image", "inspect", name):
        return None
    if not name.startswith("localhost/") and succeeds(runtime, "pull", name):
        return None
    return f'cannot be found by {runtime}. Run "npm ci && npm run images" in {ROOT}'


def needed_steps(plan: Plan) -> list[str]:
    """Once it is clear that the switches and the sheet go together."""
    settings, samples = plan.settings, plan.samples.values()
    if "groups" in settings["cell_output"] and not any(sample.barcodes for sample in samples):
        raise WorkflowError("Groups of cells need a barcodes column, whose file has a group column.")
    if settings["sites"] and not any(sample.files["untreated"] and not sample.single_cell for sample in samples):
        raise WorkflowError("Sites are looked for in untreated reads, and no bulk sample has any.")
    further = {"align": plan.fastq, "fold": settings["fold"], "sites": settings["sites"]}
    further |= dict.fromkeys(("pairs", "ensembles"), settings["molecules"])
    return [*ALWAYS_RUN, *(step for step, is_needed in further.items() if is_needed)]


def check_engines(settings: dict, steps: list[str]) -> None:
    is_star = os.path.exists(f"{settings['index']}/SAindex") if "index" in settings else "annotation" in settings
    for program in ("fastp", "samtools", "STAR" if is_star else "bowtie2") if "align" in steps else ():
        if not shutil.which(program):
            package = program.replace("STAR", "rna-star")
            raise WorkflowError(
                f'{program} is not installed, or not on PATH. Install it with "apt install {package}", or use containers.'
            )
    python = os.environ.get("MODTECTOR_PYTHON") or "python3"
    if "fold" in steps and not succeeds("env", python, "-c", "import RNA"):
        raise WorkflowError(
            f"Folding needs ViennaRNA's Python package, which {python} lacks. "
            'Install it with "pip install ViennaRNA", or use containers.'
        )


def check_programs(commands: Commands, steps: list[str], uses_apptainer: bool) -> None:
    runtime = commands.settings.get("container_runtime") or ("apptainer" if uses_apptainer else None)
    if not runtime and not (shutil.which("modtector-count") or (ROOT / "bin" / "modtector-count").exists()):
        raise WorkflowError(f'The steps are not built. Run "npm ci" in {ROOT}, or set container_runtime.')
    if not runtime:
        check_engines(commands.settings, steps)
    for name in dict.fromkeys(map(commands.image, steps)) if runtime else []:
        if problem := image_problem(runtime, name):
            raise WorkflowError(
                f"The image {name} {problem}, or name your own in image, or image_prefix and image_tag."
            )
