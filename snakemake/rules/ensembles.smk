# Made by "npm run derive" from src/declared.
rule modtector_ensembles:
    """Finds alternative structures in a sample's molecules."""
    input:
        mod=modtector.files("sample", "counts/{treated}.molecules.tsv.gz"),
        unmod=modtector.files("sample", "counts/{molecule_control}.molecules.tsv.gz"),
        fasta=modtector.files("sample", "$fasta"),
        annotation=modtector.files("sample", "$annotation"),
    output:
        folder=directory(modtector.at("ensembles/{sample}")),
    log:
        modtector.at("logs/ensembles/{sample}.log"),
    wildcard_constraints:
        sample=modtector.pattern("ensembles", "sample"),
    container:
        modtector_commands.container("ensembles")
    threads: modtector_commands.threads("ensembles")
    resources:
        **modtector_commands.resources("ensembles"),
    params:
        **modtector_commands.of("ensembles"),
    shell:
        "{params.launcher} modtector-ensembles {params.inputs} --threads {threads} {params.flags} --output {output.folder:q} --log {log:q}"
