# Made by "npm run derive" from src/declared.
rule modtector_compare_groups:
    """Finds what changed between the groups, with random parts of each as its replicates."""
    input:
        groups=modtector.files("sample", "groups/{sample}.reactivity"),
    output:
        folder=directory(modtector.at("groups/{sample}.comparisons")),
    log:
        modtector.at("logs/groups/{sample}.comparisons.log"),
    wildcard_constraints:
        sample=modtector.pattern("compare_groups", "sample"),
    container:
        modtector_commands.container("compare")
    threads: modtector_commands.threads("compare")
    resources:
        **modtector_commands.resources("compare_groups"),
    params:
        **modtector_commands.of("compare_groups"),
    shell:
        "{params.launcher} modtector-compare {params.inputs} --threads {threads} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_compare_changes:
    """Finds what changed between two conditions, with the controls and the doses taken out."""
    input:
        reactivity_group1=modtector.files(
            "contrast", "reactivity/{first_replicates}.{csv}", "conditions/{first_pool}.pooled.{csv}"
        ),
        reactivity_group2=modtector.files(
            "contrast", "reactivity/{second_replicates}.{csv}", "conditions/{second_pool}.pooled.{csv}"
        ),
        annotation=modtector.files("contrast", "$annotation"),
    output:
        table=modtector.at("comparisons/{first}_vs_{second}.changes.{csv}"),
        summary=modtector.at("comparisons/{first}_vs_{second}.changes.summary.json"),
        regions=modtector.at("comparisons/{first}_vs_{second}.changes.regions.csv"),
        doses=modtector.at("comparisons/{first}_vs_{second}.changes.doses.csv"),
        bed=modtector.at("comparisons/{first}_vs_{second}.changes.regions.bed"),
    log:
        modtector.at("logs/comparisons/{first}_vs_{second}.changes.log"),
    wildcard_constraints:
        first=modtector.pattern("compare_changes", "first"),
        second=modtector.pattern("compare_changes", "second"),
    group:
        modtector_commands.group("compare_changes")
    container:
        modtector_commands.container("compare")
    threads: modtector_commands.threads("compare")
    resources:
        **modtector_commands.resources("compare_changes"),
    params:
        **modtector_commands.of("compare_changes"),
    shell:
        "{params.launcher} modtector-compare {params.inputs} --threads {threads} {params.flags} --test changes {params.own_flags} --output {output.table:q} --log {log:q}"


rule modtector_compare:
    """Sets two conditions' profiles side by side, with the verdicts of their changes."""
    input:
        reactivity1=modtector.files("contrast", "conditions/{first}.normalized.{csv}"),
        reactivity2=modtector.files("contrast", "conditions/{second}.normalized.{csv}"),
        verdicts=modtector.files("contrast", "comparisons/{first}_vs_{second}.changes.{csv}"),
    output:
        table=modtector.at("comparisons/{first}_vs_{second}.{csv}"),
        summary=modtector.at("comparisons/{first}_vs_{second}.summary.json"),
        regions=modtector.at("comparisons/{first}_vs_{second}.regions.csv"),
    log:
        modtector.at("logs/comparisons/{first}_vs_{second}.log"),
    wildcard_constraints:
        first=modtector.pattern("compare", "first"),
        second=modtector.pattern("compare", "second"),
    group:
        modtector_commands.group("compare")
    container:
        modtector_commands.container("compare")
    threads: modtector_commands.threads("compare")
    resources:
        **modtector_commands.resources("compare"),
    params:
        **modtector_commands.of("compare"),
    shell:
        "{params.launcher} modtector-compare {params.inputs} --threads {threads} {params.flags} {params.own_flags} --output {output.table:q} --log {log:q}"


rule modtector_compare_replicates:
    """Does the same for their replicates' counts."""
    input:
        group1=modtector.files("contrast", "{scored}/{first_replicates}.treated.{csv}"),
        group2=modtector.files("contrast", "{scored}/{second_replicates}.treated.{csv}"),
        verdicts=modtector.files("contrast", "comparisons/{first}_vs_{second}.changes.{csv}"),
    output:
        table=modtector.at("comparisons/{first}_vs_{second}.replicates.{csv}"),
        summary=modtector.at("comparisons/{first}_vs_{second}.replicates.summary.json"),
        regions=modtector.at("comparisons/{first}_vs_{second}.replicates.regions.csv"),
    log:
        modtector.at("logs/comparisons/{first}_vs_{second}.replicates.log"),
    wildcard_constraints:
        first=modtector.pattern("compare_replicates", "first"),
        second=modtector.pattern("compare_replicates", "second"),
    group:
        modtector_commands.group("compare_replicates")
    container:
        modtector_commands.container("compare")
    threads: modtector_commands.threads("compare")
    resources:
        **modtector_commands.resources("compare_replicates"),
    params:
        **modtector_commands.of("compare_replicates"),
    shell:
        "{params.launcher} modtector-compare {params.inputs} --threads {threads} {params.flags} --test beta-binomial {params.own_flags} --output {output.table:q} --log {log:q}"
