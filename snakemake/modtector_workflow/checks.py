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
from .sheet import Sample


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


def check_needs(samples: list[Sample], settings: dict) -> None:
    """What the switches and the sheet need of each other."""
    if "groups" in settings["cell_output"] and not any(sample.barcodes for sample in samples):
        raise WorkflowError("Groups of cells need a barcodes column, whose file has a group column.")
    if settings["sites"] and not any(sample.files["untreated"] and not sample.single_cell for sample in samples):
        raise WorkflowError("Sites are looked for in untreated reads, and no bulk sample has any.")


def ask_step(step: str, settings: dict) -> None:
    """Each step knows best which programs its flags need."""
    given = [f"--{name}={settings[name]}" for name in ("annotation", "index") if name in settings]
    words = [word for word in given if word.partition("=")[0] in STEPS[step]["flags"]]
    program = shutil.which(f"modtector-{step}") or ROOT / "bin" / f"modtector-{step}"
    command = [program, *shlex.split(settings.get(f"{step}_args", "")), *words, "--check-programs"]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise WorkflowError(result.stderr.strip().removeprefix("Error: "))


def check_programs(commands: Commands, uses_apptainer: bool) -> None:
    jobs = [job for job, _ in commands.plan.asked(first_chunk_only=True)]
    runtime = commands.settings.get("container_runtime") or ("apptainer" if uses_apptainer else None)
    if not runtime and not (shutil.which("modtector-count") or (ROOT / "bin" / "modtector-count").exists()):
        raise WorkflowError(f'The steps are not built. Run "npm ci" in {ROOT}, or set container_runtime.')
    for step in [] if runtime else dict.fromkeys(job["step"] for job in jobs if job["programs"]):
        ask_step(step, commands.settings)
    steps = [step for step in STEPS if any(job["step"] == step for job in jobs)]
    for name in dict.fromkeys(map(commands.image, steps)) if runtime else []:
        if problem := image_problem(runtime, name):
            raise WorkflowError(
                f"The image {name} {problem}, or name your own in image, or image_prefix and image_tag."
            )
