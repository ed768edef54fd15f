"""Which build of a step the jobs get. A remote job reads the Snakefile again, and so asks on its own machine too."""

import functools
import os
import shutil
import subprocess

from snakemake.exceptions import WorkflowError

from .declared import ROOT, STEP_TABLE


def executable_of(step: str) -> str | None:
    """As a job finds it."""
    return shutil.which(f"modtector-{step}", path=f"{os.environ.get('PATH', '')}{os.pathsep}{ROOT / 'bin'}")


def launcher_of(step: str, runtime: str | None, image: str) -> list[str] | None:
    if not runtime:
        return executable_of(step) and [executable_of(step)]
    if not shutil.which(runtime):
        return None
    if runtime == "apptainer":
        return [runtime, "exec", image, f"modtector-{step}"] if os.path.exists(image) else None
    return [runtime, "run", "--rm", "--network=none", image, f"modtector-{step}"]


@functools.cache
def build_of(step: str, runtime: str | None, image: str) -> str:
    """Refuses another version. Where the step cannot be asked, an image's file stands for its build."""
    launcher, version = launcher_of(step, runtime, image), STEP_TABLE["version"]
    asked = launcher and subprocess.run([*launcher, "--version"], capture_output=True, text=True, check=False)
    lines = asked.stdout.splitlines() if asked else []
    if lines and lines[0] != f"modtector {version}":
        name = f"the image {image}" if runtime else launcher[0]
        remedy = f'Run "npm ci" in {ROOT}, and take other versions off PATH'
        remedy = 'Build the images again with "npm run images"' if runtime else remedy
        raise WorkflowError(f"This workflow is modtector {version}, and {name} is {lines[0]}. {remedy}.")
    if len(lines) > 1:
        return lines[1].split()[1]
    if runtime and os.path.exists(image):
        return f"{version} {os.path.getsize(image)}-{os.path.getmtime(image)}"
    return version
