"""What happens when a run ends: its warnings are shown, and after a failure the rest is finished."""

import json
import os
import subprocess
import sys
import tempfile

from snakemake.logging import logger

from .declared import JOB_TABLE, JOBS, ROOT
from .plan import Plan

MAX_SHOWN_WARNINGS = 30
# They read only our own results, and are quick enough for the machine that submits the jobs.
LAST_RULES = [
    f"modtector_{kind}" for kind, job in JOBS.items() if job["scope"] in JOB_TABLE["joiningScopes"] or kind == "report"
]


class Ending:
    def __init__(self, workflow, plan: Plan):
        self.workflow = workflow
        self.plan = plan

    def attach(self) -> None:
        """Goes before the handlers that a host has set, since a module's own onsuccess and onerror are not run."""
        for name, ours in (("_onsuccess", self.show_warnings), ("_onerror", self.finish_the_rest)):
            theirs = getattr(self.workflow, name)
            setattr(self.workflow, name, lambda log, ours=ours, theirs=theirs: (ours(), theirs(log)))

    def _outdir(self) -> str | None:
        """Where this inclusion was to write its report, after any prefix. None if it was not asked for."""
        for job in self.workflow.dag.jobs:
            if getattr(job.rule.params.get("launcher"), "plan", None) is self.plan and job.output.get("multiqc"):
                return os.path.dirname(os.path.abspath(job.output.multiqc))
        return None

    def show_warnings(self) -> None:
        outdir = self._outdir()
        if outdir is None or not os.path.exists(f"{outdir}/pipeline_info/warnings.txt"):
            return
        with open(f"{outdir}/pipeline_info/warnings.txt") as warnings:
            for line in warnings.read().splitlines()[:MAX_SHOWN_WARNINGS]:
                logger.warning(f"Warning: {line}")
        logger.warning(f"The report is {outdir}/report.html")

    def _failed_samples(self, outdir: str) -> list[str]:
        """A failed job loses its outputs, but what an earlier run made from them is still there."""
        lost = {os.path.abspath(path) for job in self.workflow.dag.needrun_jobs() for path in job.output}
        profiles = {name: f"{outdir}/{self.plan.main_result(name)}" for name in self.plan.subjects.samples}
        return [name for name, path in profiles.items() if path in lost or not os.path.exists(path)]

    def finish_the_rest(self) -> None:
        """No job can run after one that it needs has failed, so a second Snakemake goes on without those samples."""
        outdir = self._outdir()
        if outdir is None or not self.workflow.execution_settings.keep_going:
            return
        settings = {**self.plan.settings, "outdir": outdir, "modtector_failed": self._failed_samples(outdir)}
        methods = [method.item_to_choice() for method in self.workflow.deployment_settings.deployment_method]
        binds = self.workflow.deployment_settings.apptainer_args
        with tempfile.NamedTemporaryFile("w", suffix=".json", dir=outdir) as config:
            json.dump({"modtector": settings}, config, default=os.fspath)
            config.flush()
            command = [sys.executable, "-m", "snakemake", "-s", ROOT / "snakemake" / "Snakefile", "--cores", "1"]
            command += ["--configfile", config.name, "--nolock", "--no-hooks", "--keep-going", "--quiet", "all"]
            command += ["--profile", "none", "--workflow-profile", "none", "--rerun-triggers", "mtime"]
            command += ["--sdm", "apptainer", f"--apptainer-args={binds or ''}"] * ("apptainer" in methods)
            for target in ("modtector_conditions", "modtector_report"):
                forced = ["--forcerun", "modtector_report"] * (target == "modtector_report")
                subprocess.run([*command, *forced, "--allowed-rules", target, *LAST_RULES, "--", target], check=False)
        self.show_warnings()
