rule modtector_fold:
    input:
        reactivity=modtector.at("normalized/{sample}.csv"),
        fasta=modtector_inputs.later(modtector.own_sequences()),
        structure=modtector_inputs.later(modtector.given("structure")),
        needed=modtector.structure_files(),
    output:
        folder=directory(modtector.at("folds/{sample}")),
    log:
        modtector.at("logs/folds/{sample}.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
    container:
        modtector_commands.container("fold")
    threads: modtector.settings["count_threads"]
    resources:
        **modtector_resources("fold"),
    params:
        **modtector_commands.of("fold", "--allow-empty"),
    shell:
        "{params.launcher} modtector-fold --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_fold_condition:
    input:
        reactivity=modtector.at("conditions/{condition}.normalized.csv"),
        fasta=modtector_inputs.later(modtector.own_sequences()),
        structure=modtector_inputs.later(modtector.given("structure")),
        needed=modtector.structure_files(),
    output:
        folder=directory(modtector.at("conditions/{condition}.folds")),
    log:
        modtector.at("logs/conditions/{condition}.folds.log"),
    wildcard_constraints:
        condition=modtector_any_of(modtector.conditions),
    container:
        modtector_commands.container("fold")
    threads: modtector.settings["count_threads"]
    resources:
        **modtector_resources("fold"),
    params:
        **modtector_commands.of("fold", "--allow-empty"),
    shell:
        "{params.launcher} modtector-fold --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"
