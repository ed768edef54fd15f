"""The user's files as inputs of our rules. They may exist, be made by a host's rules, or come from storage."""

import os

from snakemake.io import flag, is_flagged
from snakemake.path_modifier import PATH_MODIFIER_FLAG


def is_remote(path: str) -> bool:
    return "://" in path or is_flagged(path, "storage_object")


class Inputs:
    def __init__(self, workflow, provider: str | None):
        self.workflow = workflow
        self.provider = provider

    def _is_made(self, path: str) -> bool:
        return any(rule.is_producer(path) for rule in self.workflow.rules)

    def _locate(self, path: str, provider: str | None) -> str:
        registry = self.workflow.storage_registry
        if is_flagged(path, "storage_object"):
            return path
        if provider or "://" in path:
            return (getattr(registry, provider) if provider else registry)(path)
        # Snakemake matches paths as text, so this must be spelled as the rule that makes it spells it.
        for spelling in (os.path.relpath(path), os.path.abspath(path)):
            if self._is_made(spelling):
                default = self.workflow.modifier.path_modifier.apply_default_storage(spelling)
                return flag(default, PATH_MODIFIER_FLAG)
        if self.workflow.storage_settings.default_storage_provider and not os.path.exists(path):
            return os.path.relpath(path)
        # Absolute and flagged, so that neither a module's prefix nor default storage moves it.
        return flag(os.path.abspath(path), PATH_MODIFIER_FLAG)

    def locate(self, paths: list[str], are_reads: bool) -> list[str]:
        """For input functions, since the host's rules may stand after ours."""
        return [self._locate(path, self.provider if are_reads else None) for path in paths]

    def is_ready(self, path: str) -> bool:
        """It is a local file that no rule may make anew."""
        is_local = not self.provider and not is_remote(path) and os.path.isfile(path)
        return is_local and not any(map(self._is_made, (os.path.relpath(path), os.path.abspath(path))))
