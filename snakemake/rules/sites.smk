# Made by "npm run derive" from src/declared.
rule modtector_sites:
    """Finds natural modification sites: in a sample's own reads under the preset of an assay, and otherwise in its untreated reads."""
    input:
        mod=modtector.files("sample", "counts/{site_counts}.{csv}"),
        unmod=modtector.files("sample", "counts/{site_control}.{csv}"),
        annotation=modtector.files("sample", "$annotation"),
    output:
        table=modtector.at("sites/{sample}.csv"),
        summary=modtector.at("sites/{sample}.summary.json"),
        bed=modtector.at("sites/{sample}.bed"),
        variants=modtector.at("sites/{sample}.variants.bed"),
        tested=modtector.at("sites/{sample}.tested.bed"),
        plots=directory(modtector.at("sites/{sample}.plots")),
    log:
        modtector.at("logs/sites/{sample}.log"),
    wildcard_constraints:
        sample=modtector.pattern("sites", "sample"),
    container:
        modtector_commands.container("sites")
    threads: modtector_commands.threads("sites")
    resources:
        **modtector_commands.resources("sites"),
    params:
        **modtector_commands.of("sites"),
    shell:
        "{params.launcher} modtector-sites {params.inputs} --threads {threads} {params.flags} --output {output.table:q} --log {log:q}"


rule modtector_sites_condition:
    """Finds the sites in a condition's replicates together."""
    input:
        mod=modtector.files("condition", "counts/{replicates}.treated.{csv}"),
        unmod=modtector.files("condition", "counts/{controls}.{csv}"),
        annotation=modtector.files("condition", "$annotation"),
    output:
        table=modtector.at("conditions/{condition}.sites.csv"),
        summary=modtector.at("conditions/{condition}.sites.summary.json"),
        bed=modtector.at("conditions/{condition}.sites.bed"),
        variants=modtector.at("conditions/{condition}.sites.variants.bed"),
        tested=modtector.at("conditions/{condition}.sites.tested.bed"),
        plots=directory(modtector.at("conditions/{condition}.sites.plots")),
    log:
        modtector.at("logs/conditions/{condition}.sites.log"),
    wildcard_constraints:
        condition=modtector.pattern("sites_condition", "condition"),
    container:
        modtector_commands.container("sites")
    threads: modtector_commands.threads("sites")
    resources:
        **modtector_commands.resources("sites_condition"),
    params:
        **modtector_commands.of("sites_condition"),
    shell:
        "{params.launcher} modtector-sites {params.inputs} --threads {threads} {params.flags} --output {output.table:q} --log {log:q}"


rule modtector_sites_changes:
    """Compares the levels of two conditions' sites."""
    input:
        mod=modtector.files("contrast", "counts/{first_replicates}.treated.{csv}"),
        unmod=modtector.files("contrast", "counts/{second_replicates}.treated.{csv}"),
        changes_at=modtector.files("contrast", "conditions/{first}.sites.csv", "conditions/{second}.sites.csv"),
        annotation=modtector.files("contrast", "$annotation"),
    output:
        table=modtector.at("comparisons/{first}_vs_{second}.sites.csv"),
        summary=modtector.at("comparisons/{first}_vs_{second}.sites.summary.json"),
    log:
        modtector.at("logs/comparisons/{first}_vs_{second}.sites.log"),
    wildcard_constraints:
        first=modtector.pattern("sites_changes", "first"),
        second=modtector.pattern("sites_changes", "second"),
    container:
        modtector_commands.container("sites")
    threads: modtector_commands.threads("sites")
    resources:
        **modtector_commands.resources("sites_changes"),
    params:
        **modtector_commands.of("sites_changes"),
    shell:
        "{params.launcher} modtector-sites {params.inputs} --threads {threads} {params.flags} --output {output.table:q} --log {log:q}"
