# Made by "npm run derive" from src/declared.
rule modtector_features:
    """Describes a sample's transcripts: their regions and metagene profiles, or where their sites lie."""
    input:
        input=modtector.files("sample", "normalized/{probed}.{csv}", "sites/{assayed}.csv"),
        annotation=modtector.files("sample", "$annotation"),
        fasta=modtector.files("sample", "$fasta"),
    output:
        folder=directory(modtector.at("features/{sample}")),
    log:
        modtector.at("logs/features/{sample}.log"),
    wildcard_constraints:
        sample=modtector.pattern("features", "sample"),
    container:
        modtector_commands.container("features")
    resources:
        **modtector_commands.resources("features"),
    params:
        **modtector_commands.of("features"),
    shell:
        "{params.launcher} modtector-features {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_features_condition:
    """Describes a condition's transcripts: their regions and metagene profiles, or where their sites lie."""
    input:
        input=modtector.files("condition", "conditions/{probed}.normalized.{csv}", "conditions/{assayed}.sites.csv"),
        annotation=modtector.files("condition", "$annotation"),
        fasta=modtector.files("condition", "$fasta"),
    output:
        folder=directory(modtector.at("conditions/{condition}.features")),
    log:
        modtector.at("logs/conditions/{condition}.features.log"),
    wildcard_constraints:
        condition=modtector.pattern("features_condition", "condition"),
    container:
        modtector_commands.container("features")
    resources:
        **modtector_commands.resources("features_condition"),
    params:
        **modtector_commands.of("features_condition"),
    shell:
        "{params.launcher} modtector-features {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"
