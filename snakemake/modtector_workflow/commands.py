"""Each step's command line and requests. Every word is quoted, so none is ever run as shell."""

import os
import shlex
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from .builds import build_of
from .declared import JOB_TABLE, JOBS, ROOT, STEP_TABLE, STEPS
from .plan import Plan, fill
from .sheet import split_words
from .sizes import bases_in, size_of

SMALL_JOBS = STEP_TABLE["smallJobs"]


def folder_above(output: Sequence[str], levels: int) -> str:
    """Finds the outdir from a rule's first output, since a module's prefix or a path variable may have moved it."""
    return str(Path(os.path.abspath(output[0])).parents[levels - 1])


class Commands:
    def __init__(self, plan: Plan, uses_apptainer: bool):
        self.plan = plan
        self.settings = plan.settings
        self.runtime = self.settings.get("container_runtime") or ("apptainer" if uses_apptainer else None)
        fastas = {library["fasta"] for library in plan.subjects.libraries.values()}
        self.is_small = all(
            os.path.isfile(fasta) and bases_in(fasta) <= SMALL_JOBS["mostFastaBytes"] for fasta in fastas
        )

    def build(self, step: str) -> str:
        is_one_image = self.runtime and "image" in self.settings
        return build_of("count" if is_one_image else step, self.runtime, self.image(step))

    def group(self, kind: str) -> str | None:
        """The profiles say how many such groups share a submission."""
        return f"modtector_{JOBS[kind]['group']}" if self.is_small and "group" in JOBS[kind] else None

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

        def for_index(wildcards, input) -> int:
            if "memoryMbPerFastaMb" not in request:
                return 0
            subject = self.plan.subject(JOBS[kind]["scope"], wildcards)
            words = f"{subject.get('preset')} {subject.get('align_args')}".replace("=", " ").split()
            copies = 2 if {"--conversion", *JOB_TABLE["conversions"]} & set(words) else 1
            per_mb = request["memoryMbPerFastaMb"][0 if "annotation" in subject else 1]
            return per_mb * copies * bases_in(input.fasta[0]) // 10**6

        def memory(wildcards, input, attempt) -> int:
            return (request["memoryMb"] + for_index(wildcards, input)) * 2 ** (attempt - 1)

        def disk(wildcards, input, attempt) -> int:
            given = sum(size_of(path) for path in input if path not in input.get("fasta", [])) // 10**6
            built = 0 if input.get("index_") else for_index(wildcards, input)
            return (request["memoryMb"] + built + request["diskMbPerInputMb"] * given) * 2 ** (attempt - 1)

        minutes = (SMALL_JOBS if self.group(kind) else request)["minutes"]
        # The profiles allow a group one turn at a time, so that it asks for one job's cores and memory.
        turns = {"modtector_turns": 1} if self.group(kind) else {}
        scratch = {"disk_mb": disk} if "diskMbPerInputMb" in request else {}
        return {"mem_mb": memory, "runtime": lambda wildcards, attempt: minutes * attempt, **turns, **scratch}

    def of(self, kind: str) -> dict[str, Callable]:
        """A rule's params: `launcher` finds the program, `inputs` has each named input as the flag of that name (less a
        last _), `flags` the preset and the user's, and `own_flags` those that depend on the job's subject.

        Snakemake redoes a job when a param changes, but not one that is derived from files, so they stay apart.
        `image` and `build` are there only to be watched.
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
            subject = self.plan.subject(job["scope"], wildcards)
            ours = fill("--preset={preset}", subject)
            if subject["compact"] and step in JOB_TABLE["compactSteps"]:
                ours.append("--compact")
            return shlex.join([*ours, *split_words(subject.get(f"{step}_args", ""))])

        def own_flags(wildcards) -> str:
            subject, words = self.plan.subject(job["scope"], wildcards), []
            for flag, value in job["flags"].items():
                for template in value if isinstance(value, list) else [value]:
                    if "{" in str(template) and template != "{outdir}":
                        words += fill(f"--{flag}={template}", subject)
            return shlex.join(words)

        # Tells this inclusion's jobs from another's.
        launcher.plan, launcher.levels = self.plan, levels
        return {
            "launcher": launcher,
            "outdir": lambda wildcards, output: folder_above(output, levels),
            "inputs": inputs,
            "flags": flags,
            "own_flags": own_flags,
            "image": lambda wildcards: self.image(step),
            "build": lambda wildcards: self.build(step),
        }
