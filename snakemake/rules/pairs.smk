# Made by "npm run derive" from src/declared.
rule modtector_pairs:
    """Finds the positions that mutate together in a sample's molecules."""
    input:
        mod=modtector.files("sample", "counts/{treated}.molecules.tsv.gz"),
        unmod=modtector.files("sample", "counts/{molecule_control}.molecules.tsv.gz"),
        fasta=modtector.files("sample", "$fasta"),
        annotation=modtector.files("sample", "$annotation"),
        structure=modtector.files("sample", "$structure"),
        needed=modtector.structure_files(),
    output:
        table=modtector.at("pairs/{sample}.csv"),
        summary=modtector.at("pairs/{sample}.summary.json"),
        helices=modtector.at("pairs/{sample}.helices.csv"),
        plots=directory(modtector.at("pairs/{sample}.plots")),
    log:
        modtector.at("logs/pairs/{sample}.log"),
    wildcard_constraints:
        sample=modtector.pattern("pairs", "sample"),
    container:
        modtector_commands.container("pairs")
    threads: modtector_commands.threads("pairs")
    resources:
        **modtector_commands.resources("pairs"),
    params:
        **modtector_commands.of("pairs"),
    shell:
        "{params.launcher} modtector-pairs {params.inputs} --threads {threads} {params.flags} --output {output.table:q} --log {log:q}"
