"""What would otherwise fail only when its job starts: a mistyped flag, a missing image, an unbuilt clone."""

import difflib
import os
import re
import shutil
import subprocess

from snakemake.exceptions import WorkflowError

from .builds import executable_of
from .commands import Commands
from .declared import ROOT, STEPS
from .sheet import Sample, split_words

# A shell's code for a command that it cannot find, be that Node or what a step needs.
NOT_FOUND = 127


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


def check_step_flags(samples: list[Sample], settings: dict) -> None:
    for step, spec in STEPS.items():
        name = f"{step}_args"
        for place, given in [(name, settings), *((f"the {name} of {each.name}", each.own) for each in samples)]:
            if problem := flag_problem(split_words(given.get(name, "")), spec["flags"]):
                raise WorkflowError(f'In {place}: {problem} See "modtector {step} --help".')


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


def ask_step(step: str, flags: str, settings: dict) -> list[str]:
    """Each step knows best which programs its flags need."""
    given = [f"--{name}={settings[name]}" for name in ("annotation", "index") if name in settings]
    words = [word for word in given if word.partition("=")[0] in STEPS[step]["flags"]]
    command = [executable_of(step), *split_words(flags), *words, "--check-programs"]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    message = result.stderr.strip().removeprefix("Error: ")
    if result.returncode not in (0, NOT_FOUND):
        raise WorkflowError(message)
    return [message] if result.returncode else []


def check_programs(commands: Commands) -> list[str]:
    """Tells what this machine lacks, which the compute nodes may still have."""
    asked, runtime = list(commands.plan.asked(first_chunk_only=True)), commands.runtime
    if not runtime and not executable_of("count"):
        return [f'The steps are not built. Run "npm ci" in {ROOT}, or set container_runtime.']
    steps = [step for step in STEPS if any(job["step"] == step for job, _ in asked)]
    for name in dict.fromkeys(map(commands.image, steps)) if runtime else []:
        if problem := image_problem(runtime, name):
            raise WorkflowError(
                f"The image {name} {problem}, or name your own in image, or image_prefix and image_tag."
            )
    for step in steps:
        commands.build(step)
    needs = [(job["step"], subject.get(f"{job['step']}_args", "")) for job, subject in asked if job["programs"]]
    return [] if runtime else [text for need in dict.fromkeys(needs) for text in ask_step(*need, commands.settings)]
