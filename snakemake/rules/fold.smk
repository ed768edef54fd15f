# Made by "npm run derive" from src/declared.
rule modtector_fold:
    """Predicts a sample's structures."""
    input:
        reactivity=modtector.files("sample", "normalized/{sample}.{csv}"),
        fasta=modtector.files("sample", "$sequences"),
        structure=modtector.files("sample", "$structure"),
        states=modtector.files("sample", "ensembles/{with_states}"),
        needed=modtector.structure_files(),
    output:
        folder=directory(modtector.at("folds/{sample}")),
    log:
        modtector.at("logs/folds/{sample}.log"),
    wildcard_constraints:
        sample=modtector.pattern("fold", "sample"),
    container:
        modtector_commands.container("fold")
    threads: modtector_commands.threads("fold")
    resources:
        **modtector_commands.resources("fold"),
    params:
        **modtector_commands.of("fold"),
    shell:
        "{params.launcher} modtector-fold {params.inputs} --threads {threads} {params.flags} --allow-empty --output {output.folder:q} --log {log:q}"


rule modtector_fold_condition:
    """Predicts a condition's structures."""
    input:
        reactivity=modtector.files("condition", "conditions/{condition}.own_scale.{csv}"),
        fasta=modtector.files("condition", "$sequences"),
        structure=modtector.files("condition", "$structure"),
        needed=modtector.structure_files(),
    output:
        folder=directory(modtector.at("conditions/{condition}.folds")),
    log:
        modtector.at("logs/conditions/{condition}.folds.log"),
    wildcard_constraints:
        condition=modtector.pattern("fold_condition", "condition"),
    container:
        modtector_commands.container("fold")
    threads: modtector_commands.threads("fold")
    resources:
        **modtector_commands.resources("fold_condition"),
    params:
        **modtector_commands.of("fold_condition"),
    shell:
        "{params.launcher} modtector-fold {params.inputs} --threads {threads} {params.flags} --allow-empty --output {output.folder:q} --log {log:q}"
