"""Each step's command line. Every word is quoted, so none is ever run as shell."""

import os
import re
import shlex
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

BIN = Path(__file__).resolve().parents[2] / "bin"


def any_of(names: Iterable[str]) -> str:
    """A wildcard constraint that matches just these names."""
    return "|".join(map(re.escape, names)) or "(?!)"


def memory(first_mb: int) -> Callable:
    """Doubles with each attempt."""
    return lambda wildcards, attempt: first_mb * 2 ** (attempt - 1)


def folder_above(output: Sequence[str], levels: int) -> str:
    """Finds the outdir from a rule's first output, since a module's prefix or a path variable may have moved it."""
    return str(Path(os.path.abspath(output[0])).parents[levels - 1])


class Commands:
    def __init__(self, settings: dict):
        self.settings = settings

    def image(self, step: str) -> str:
        prefix, tag = self.settings["image_prefix"], self.settings["image_tag"]
        return f"{prefix}-{step}_{tag}.sif" if prefix.startswith("/") else f"{prefix}-{step}:{tag}"

    def container(self, step: str) -> str:
        """For the container directive, which Apptainer serves."""
        image = self.image(step)
        return image if image.startswith("/") else f"docker://{image}"

    def _launcher(self, step: str, paths: Iterable[str], outdir: str) -> str:
        runtime = self.settings.get("container_runtime")
        if not runtime:
            return f'PATH="$PATH":{shlex.quote(str(BIN))} modtector-{step}'
        places = {place(path) for path in paths for place in (os.path.abspath, os.path.realpath)}
        folders = {os.getcwd()} | {place if os.path.isdir(place) else os.path.dirname(place) for place in places}
        outside = sorted(folder for folder in folders if not f"{folder}/".startswith(f"{outdir}/"))
        volumes = [f"--volume={folder}:{folder}:ro" for folder in outside] + [f"--volume={outdir}:{outdir}"]
        # Rootless Podman maps the container's root to the user.
        user = "0:0" if runtime == "podman" else f"{os.getuid()}:{os.getgid()}"
        options = ["--rm", "--network=none", f"--user={user}", "--env=TMPDIR=/var/tmp", f"--workdir={os.getcwd()}"]
        return shlex.join([runtime, "run", *options, *volumes, self.image(step), f"modtector-{step}"])

    def bare(self, step: str) -> Callable:
        return lambda wildcards, output: self._launcher(step, [], folder_above(output, 2))

    def of(self, step: str, *fixed: str) -> dict[str, Callable]:
        """A rule's params: `command` is the step with each named input as the flag of that name, and `flags` the rest.

        Snakemake redoes a job when a param changes, but not one that is derived from files, so the two stay apart.
        `image` is there only to be watched.
        """

        def command(wildcards, input, output) -> str:
            outdir = folder_above(output, 1 if step == "report" else 2)
            words = ["--input", outdir] if step == "report" else []
            for name, value in input.items():
                paths = [value] if isinstance(value, str) else list(value)
                if paths and name != "needed":
                    words += [f"--{name.replace('_', '-')}", *paths]
            return f"{self._launcher(step, input, outdir)} {shlex.join(words)}"

        preset = ["--preset", self.settings["preset"]] if "preset" in self.settings else []
        flags = shlex.join([*preset, *shlex.split(self.settings.get(f"{step}_args", "")), *fixed])
        return {"command": command, "flags": lambda wildcards: flags, "image": lambda wildcards: self.image(step)}
