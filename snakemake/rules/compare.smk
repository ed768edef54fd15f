# Made by "npm run derive" from src/declared.
rule modtector_compare:
    """Tests two conditions' profiles."""
    input:
        reactivity1=modtector.files("contrast", "conditions/{first}.normalized.csv"),
        reactivity2=modtector.files("contrast", "conditions/{second}.normalized.csv"),
    output:
        table=modtector.at("comparisons/{first}_vs_{second}.csv"),
        summary=modtector.at("comparisons/{first}_vs_{second}.summary.json"),
        regions=modtector.at("comparisons/{first}_vs_{second}.regions.csv"),
    log:
        modtector.at("logs/comparisons/{first}_vs_{second}.log"),
    wildcard_constraints:
        first=modtector.pattern("compare", "first"),
        second=modtector.pattern("compare", "second"),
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
    """Tests two conditions' replicates."""
    input:
        group1=modtector.files("contrast", "{scored}/{first_treated}.csv"),
        group2=modtector.files("contrast", "{scored}/{second_treated}.csv"),
    output:
        table=modtector.at("comparisons/{first}_vs_{second}.replicates.csv"),
        summary=modtector.at("comparisons/{first}_vs_{second}.replicates.summary.json"),
        regions=modtector.at("comparisons/{first}_vs_{second}.replicates.regions.csv"),
    log:
        modtector.at("logs/comparisons/{first}_vs_{second}.replicates.log"),
    wildcard_constraints:
        first=modtector.pattern("compare_replicates", "first"),
        second=modtector.pattern("compare_replicates", "second"),
    container:
        modtector_commands.container("compare")
    threads: modtector_commands.threads("compare")
    resources:
        **modtector_commands.resources("compare_replicates"),
    params:
        **modtector_commands.of("compare_replicates"),
    shell:
        "{params.launcher} modtector-compare {params.inputs} --threads {threads} {params.flags} --test beta-binomial {params.own_flags} --output {output.table:q} --log {log:q}"
