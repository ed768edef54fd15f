"""Each step's command line and requests. Every word is quoted, so none is ever run as shell."""

import os
import shlex
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from .declared import JOBS, ROOT, STEP_TABLE, STEPS
from .plan import Plan, fill


def folder_above(output: Sequence[str], levels: int) -> str:
    """Finds the outdir from a rule's first output, since a module's prefix or a path variable may have moved it."""
    return str(Path(os.path.abspath(output[0])).parents[levels - 1])


class Commands:
    def __init__(self, plan: Plan):
        self.plan = plan
        self.settings = plan.settings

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

    def threads(self, step: str) -> int:
        return next((self.settings[name] for name in STEPS[step]["threads"] if name in self.settings), 1)

    def resources(self, kind: str) -> dict[str, Callable]:
        """A retry gets twice the memory, and more time."""
        request = STEPS[JOBS[kind]["step"]]

        def memory(wildcards, input, attempt) -> int:
            for_fasta = 0
            if "memoryMbPerFastaMb" in request and os.path.exists(fasta := input.fasta[0]):
                size = os.path.getsize(fasta) * (STEP_TABLE["gzippedFastaFactor"] if fasta.endswith(".gz") else 1)
                for_fasta = request["memoryMbPerFastaMb"] * size // 10**6
            return (request["memoryMb"] + for_fasta) * 2 ** (attempt - 1)

        return {"mem_mb": memory, "runtime": lambda wildcards, attempt: request["minutes"] * attempt}

    def of(self, kind: str) -> dict[str, Callable]:
        """A rule's params: `launcher` finds the program, `inputs` has each named input as the flag of that name (less a
        last _), `flags` the preset and the user's, and `own_flags` those that depend on the job's subject.

        Snakemake redoes a job when a param changes, but not one that is derived from files, so they stay apart.
        `image` is there only to be watched.
        """
        job = JOBS[kind]
        step, levels = job["step"], job["outputs"][0].count("/") + 1

        def launcher(wildcards, input, output) -> str:
            return self._launcher(step, input, folder_above(output, levels))

        def inputs(wildcards, input) -> str:
            words = []
            for name, value in input.items():
                paths = [value] if isinstance(value, str) else list(value)
                if paths and name != "needed":
                    words += [f"--{name.rstrip('_').replace('_', '-')}", *paths]
            return shlex.join(words)

        def flags(wildcards) -> str:
            preset = fill("--preset={preset}", self.plan.subject(job["scope"], wildcards))
            return shlex.join([*preset, *shlex.split(self.settings.get(f"{step}_args", ""))])

        def own_flags(wildcards) -> str:
            subject, words = self.plan.subject(job["scope"], wildcards), []
            for flag, value in job["flags"].items():
                for template in value if isinstance(value, list) else [value]:
                    if "{" in str(template) and template != "{outdir}":
                        words += fill(f"--{flag}={template}", subject)
            return shlex.join(words)

        # Tells this inclusion's jobs from another's.
        launcher.plan = self.plan
        return {
            "launcher": launcher,
            "outdir": lambda wildcards, output: folder_above(output, levels),
            "inputs": inputs,
            "flags": flags,
            "own_flags": own_flags,
            "image": lambda wildcards: self.image(step),
        }
