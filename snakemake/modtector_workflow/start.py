"""Reads and checks everything that the rules are made from."""

from snakemake.settings.types import DeploymentMethod

from .checks import check_programs, check_step_flags, needed_steps
from .commands import Commands
from .ending import Ending
from .inputs import Inputs
from .plan import Plan
from .settings import read_settings


def start(workflow, config: dict) -> tuple[Plan, Commands, Inputs]:
    # Only beside a host's rules can a missing input still be made.
    is_standalone = len(workflow.included_stack) == 1 and workflow.modifier.is_main_snakefile()
    is_included = not is_standalone and workflow.modifier.is_main_snakefile()
    failed = config.get("modtector", config).get("modtector_failed")
    must_exist = is_standalone and failed is None and not workflow.storage_settings.default_storage_provider
    settings = read_settings(config, must_exist, is_included)
    plan = Plan(settings, must_exist, failed)
    commands = Commands(settings)
    if workflow.is_main_process:
        check_step_flags(settings)
        check_programs(
            commands, needed_steps(plan), DeploymentMethod.APPTAINER in workflow.deployment_settings.deployment_method
        )
        Ending(workflow, plan).attach()
    return plan, commands, Inputs(workflow, settings.get("storage"))
