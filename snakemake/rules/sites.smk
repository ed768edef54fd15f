# Made by "npm run derive" from src/declared.
rule modtector_sites:
    """Finds natural modification sites in a sample's untreated reads."""
    input:
        mod=modtector.files("sample", "counts/{untreated}.uncollapsed.csv"),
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
