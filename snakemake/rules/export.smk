# Made by "npm run derive" from src/declared.
rule modtector_export:
    """Writes a sample's profile for other programs."""
    input:
        input=modtector.files("sample", "normalized/{sample}.{csv}"),
        annotation=modtector.files("sample", "$annotation"),
        genome=modtector.files("sample", "$genome"),
    output:
        folder=directory(modtector.at("export/{sample}")),
    log:
        modtector.at("logs/export/{sample}.log"),
    wildcard_constraints:
        sample=modtector.pattern("export", "sample"),
    group:
        modtector_commands.group("export")
    container:
        modtector_commands.container("export")
    threads: modtector_commands.threads("export")
    resources:
        **modtector_commands.resources("export"),
    params:
        **modtector_commands.of("export"),
    shell:
        "{params.launcher} modtector-export {params.inputs} --threads {threads} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_export_cells:
    """Writes the profiles of a sample's cells as one matrix."""
    input:
        input=modtector.files("sample", "cells/{sample}.normalized.{chunks}"),
    output:
        folder=directory(modtector.at("cells/{sample}.matrix")),
    log:
        modtector.at("logs/cells/{sample}.matrix.log"),
    wildcard_constraints:
        sample=modtector.pattern("export_cells", "sample"),
    container:
        modtector_commands.container("export")
    threads: modtector_commands.threads("export")
    resources:
        **modtector_commands.resources("export_cells"),
    params:
        **modtector_commands.of("export_cells"),
    shell:
        "{params.launcher} modtector-export {params.inputs} --threads {threads} {params.flags} --format matrix --output {output.folder:q} --log {log:q}"


rule modtector_export_condition:
    """Writes a condition's profile for other programs."""
    input:
        input=modtector.files("condition", "conditions/{condition}.normalized.{csv}"),
        annotation=modtector.files("condition", "$annotation"),
        genome=modtector.files("condition", "$genome"),
    output:
        folder=directory(modtector.at("conditions/{condition}.export")),
    log:
        modtector.at("logs/conditions/{condition}.export.log"),
    wildcard_constraints:
        condition=modtector.pattern("export_condition", "condition"),
    group:
        modtector_commands.group("export_condition")
    container:
        modtector_commands.container("export")
    threads: modtector_commands.threads("export")
    resources:
        **modtector_commands.resources("export_condition"),
    params:
        **modtector_commands.of("export_condition"),
    shell:
        "{params.launcher} modtector-export {params.inputs} --threads {threads} {params.flags} --output {output.folder:q} --log {log:q}"
