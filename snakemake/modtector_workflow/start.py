"""Reads and checks everything that the rules are made from."""

import os

from snakemake.logging import logger
from snakemake.settings.types import DeploymentMethod

from .checks import check_needs, check_programs, check_step_flags
from .clashes import refuse_clashes
from .commands import Commands
from .ending import Ending
from .inputs import Inputs
from .plan import Plan
from .settings import read_settings
from .sheet import read_sheet, samples_of


def start(workflow, config: dict, checkpoints) -> tuple[Plan, Commands]:
    # Only beside a host's rules can a missing input still be made.
    is_standalone = len(workflow.included_stack) == 1 and workflow.modifier.is_main_snakefile()
    is_included = not is_standalone and workflow.modifier.is_main_snakefile()
    failed = config.get("modtector", config).get("modtector_failed")
    must_exist = is_standalone and failed is None and not workflow.storage_settings.default_storage_provider
    settings = read_settings(config, must_exist, is_included)
    reads_must_exist = must_exist and "storage" not in settings
    warnings = []
    if "input" in settings:
        samples = read_sheet(settings["input"], reads_must_exist, warnings.append)
    else:
        samples = samples_of("samples", list(enumerate(settings["samples"], 1)), os.getcwd(), reads_must_exist)
    plan = Plan(samples, settings, failed, Inputs(workflow, settings.get("storage")), checkpoints)
    methods = workflow.deployment_settings.deployment_method
    commands = Commands(plan, DeploymentMethod.APPTAINER in methods)
    if workflow.is_main_process and failed is None:
        for warning in warnings + plan.warnings:
            logger.warning(warning)
        check_step_flags(samples, settings)
        check_needs(samples, settings)
        refuse_clashes(plan)
        missing = list(dict.fromkeys(check_programs(commands)))
        for message in missing:
            logger.warning(f"On this machine: {message} That does no harm if the jobs find it where they run.")
        Ending(workflow, plan, missing).attach()
    return plan, commands
