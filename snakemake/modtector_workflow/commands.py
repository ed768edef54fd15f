"""Each step's command line and requests. Every word is quoted, so none is ever run as shell."""

import os
import re
import shlex
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from .declared import ROOT, STEPS


def any_of(names: Iterable[str]) -> str:
    """A wildcard constraint that matches just these names."""
    return "|".join(map(re.escape, names)) or "(?!)"


def resources(step: str) -> dict[str, Callable]:
    """A retry gets twice the memory, and more time."""
    return {
        "mem_mb": lambda wildcards, attempt: STEPS[step]["memoryMb"] * 2 ** (attempt - 1),
        "runtime": lambda wildcards, attempt: STEPS[step]["minutes"] * attempt,
    }


def folder_above(output: Sequence[str], levels: int) -> str:
    """Finds the outdir from a rule's first output, since a module's prefix or a path variable may have moved it."""
    return str(Path(os.path.abspath(output[0])).parents[levels - 1])


class Commands:
    def __init__(self, settings: dict):
        self.settings = settings

    def image(self, step: str) -> str:
        prefix, tag = self.settings["image_prefix"], self.settings["image_tag"]
        own = f"{prefix}-{step}_{tag}.sif" if prefix.startswith("/") else f"{prefix}-{step}:{tag}"
        return self.settings.get("image", own)

    def container(self, step: str) -> str:
        """For the container directive, which Apptainer serves."""
        image = self.image(step)
        if image.endswith(".sif"):
            return os.path.abspath(image)
        return image if image.startswith("/") or "://" in image else f"docker://{image}"

    def _launcher(self, step: str, paths: Iterable[str], outdir: str) -> str:
        runtime = self.settings.get("container_runtime")
        if not runtime:
            return f'PATH="$PATH":{shlex.quote(str(ROOT / "bin"))}'
        places = {place(path) for path in paths for place in (os.path.abspath, os.path.realpath)}
        folders = {os.getcwd()} | {place if os.path.isdir(place) else os.path.dirname(place) for place in places}
        outside = sorted(folder for folder in folders if not f"{folder}/".startswith(f"{outdir}/"))
        volumes = [f"--volume={folder}:{folder}:ro" for folder in outside] + [f"--volume={outdir}:{outdir}"]
        # Rootless Podman maps the container's root to the user.
        user = "0:0" if runtime == "podman" else f"{os.getuid()}:{os.getgid()}"
        options = ["--rm", "--network=none", f"--user={user}", "--env=TMPDIR=/var/tmp", f"--workdir={os.getcwd()}"]
        return shlex.join([runtime, "run", *options, *volumes, self.image(step)])

    def of(self, step: str, *fixed: str, levels: int = 2) -> dict[str, Callable]:
        """A rule's params: `launcher` finds the program, `inputs` has each named input as the flag of that name (less a last _), and
        `flags` the rest. `levels` is how deep the rule's first output lies in the outdir.

        Snakemake redoes a job when a param changes, but not one that is derived from files, so they stay apart.
        `image` is there only to be watched.
        """

        def inputs(wildcards, input) -> str:
            words = []
            for name, value in input.items():
                paths = [value] if isinstance(value, str) else list(value)
                if paths and name != "needed":
                    words += [f"--{name.rstrip('_').replace('_', '-')}", *paths]
            return shlex.join(words)

        preset = ["--preset", self.settings["preset"]] if "preset" in self.settings else []
        flags = shlex.join([*preset, *shlex.split(self.settings.get(f"{step}_args", "")), *fixed])
        return {
            "launcher": lambda wildcards, input, output: self._launcher(step, input, folder_above(output, levels)),
            "outdir": lambda wildcards, output: folder_above(output, levels),
            "inputs": inputs,
            "flags": lambda wildcards: flags,
            "image": lambda wildcards: self.image(step),
        }
