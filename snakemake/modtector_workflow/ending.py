"""A run holds its folder from its start. When it ends its warnings are shown, and after a failure the rest is finished."""

import json
import os
import subprocess
import sys
import tempfile

from snakemake.exceptions import WorkflowError
from snakemake.logging import logger
from snakemake.shell import shell

from .commands import folder_above
from .declared import JOB_TABLE, JOBS, ROOT
from .lock import hold_folder
from .plan import Plan

MAX_SHOWN_WARNINGS = 30
# They read only our own results, and are quick enough for the machine that submits the jobs.
LAST_RULES = [
    f"modtector_{kind}" for kind, job in JOBS.items() if job["scope"] in JOB_TABLE["joiningScopes"] or kind == "report"
]

SAMPLE_GROUP_RULES = [f"modtector_{kind}" for kind, job in JOBS.items() if job.get("group") == "sample"]


class Ending:
    def __init__(self, workflow, plan: Plan, missing: list[str]):
        """`missing` tells of the programs that this machine lacks."""
        self.missing = missing
        self.workflow = workflow
        self.plan = plan

    def attach(self) -> None:
        """Goes before the handlers that a host has set, since a module's own onsuccess and onerror are not run."""
        handlers = {"_onstart": self.hold, "_onsuccess": self.show_warnings, "_onerror": self.finish_the_rest}
        for name, ours in handlers.items():
            theirs = getattr(self.workflow, name)
            setattr(self.workflow, name, lambda log, ours=ours, theirs=theirs: (ours(), theirs(log)))

    def _own(self, jobs) -> list:
        return [job for job in jobs if getattr(job.rule.params.get("launcher"), "plan", None) is self.plan]

    def hold(self) -> None:
        """Only now is it known where the jobs run. A host's shell prefix may load programs too."""
        for job in self._own(self.workflow.dag.needrun_jobs())[:1]:
            if self.missing and self.workflow.local_exec and not getattr(shell, "_process_prefix", None):
                raise WorkflowError(self.missing[0])
            hold_folder(folder_above(job.output, job.rule.params.launcher.levels))

    def _outdir(self) -> str | None:
        """Where this inclusion was to write its report, after any prefix. None if it was not asked for."""
        pages = [job.output.multiqc for job in self._own(self.workflow.dag.jobs) if job.output.get("multiqc")]
        return os.path.dirname(os.path.abspath(pages[0])) if pages else None

    def show_warnings(self) -> None:
        outdir = self._outdir()
        if outdir is None or not os.path.exists(f"{outdir}/pipeline_info/warnings.txt"):
            return
        with open(f"{outdir}/pipeline_info/warnings.txt") as warnings:
            for line in warnings.read().splitlines()[:MAX_SHOWN_WARNINGS]:
                logger.warning(f"Warning: {line}")
        logger.warning(f"The report is {outdir}/report.html")

    def _again(self, outdir: str, failed: list[str], rules: list[str], targets: list[str], forced: list[str]) -> None:
        """A second Snakemake, on this machine."""
        settings = {**self.plan.settings, "outdir": outdir, "modtector_failed": failed}
        methods = [method.item_to_choice() for method in self.workflow.deployment_settings.deployment_method]
        binds = self.workflow.deployment_settings.apptainer_args
        with tempfile.NamedTemporaryFile("w", suffix=".json", dir=outdir) as config:
            json.dump({"modtector": settings}, config, default=os.fspath)
            config.flush()
            command = [sys.executable, "-m", "snakemake", "-s", ROOT / "snakemake" / "Snakefile", "--cores", "1"]
            command += ["--configfile", config.name, "--nolock", "--no-hooks", "--keep-going", "--quiet", "all"]
            command += ["--profile", "none", "--workflow-profile", "none", "--rerun-triggers", "mtime"]
            command += ["--sdm", "apptainer", f"--apptainer-args={binds or ''}"] * ("apptainer" in methods)
            command += ["--forcerun", *forced] * bool(forced)
            subprocess.run([*command, "--allowed-rules", *rules, "--", *targets], check=False)

    def _rescue_groups(self, outdir: str, unfinished: list) -> set[str]:
        """A group that fails loses the results of all its jobs, so these are tried one by one. Gives what that made."""
        grouped = [job for job in unfinished if job.group == "modtector_sample" and not self.workflow.local_exec]
        blocked = {path for job in unfinished if job not in grouped for path in job.output}
        stopped = {job.wildcards.sample for job in grouped if blocked.intersection(job.input)}
        paths = [os.path.abspath(path) for job in grouped if job.wildcards.sample not in stopped for path in job.output]
        if paths:
            self._again(outdir, [], SAMPLE_GROUP_RULES, paths, [])
        return set(filter(os.path.exists, paths))

    def finish_the_rest(self) -> None:
        """No job can run after one that it needs has failed, so a second Snakemake goes on without those samples."""
        outdir, unfinished = self._outdir(), self._own(self.workflow.dag.needrun_jobs())
        if outdir is None or (unfinished and not self.workflow.execution_settings.keep_going):
            return
        if unfinished:
            # A failed job loses its outputs, but what an earlier run made from them is still there.
            lost = {os.path.abspath(path) for job in unfinished for path in job.output}
            lost -= self._rescue_groups(outdir, unfinished)
            profiles = {name: f"{outdir}/{self.plan.main_result(name)}" for name in self.plan.subjects.samples}
            failed = [name for name, path in profiles.items() if path in lost or not os.path.exists(path)]
            self._again(outdir, failed, ["modtector_conditions", *LAST_RULES], ["modtector_conditions"], [])
            self._again(outdir, failed, LAST_RULES, ["modtector_report"], ["modtector_report"])
        self.show_warnings()
