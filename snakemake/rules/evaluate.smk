# Made by "npm run derive" from src/declared.
rule modtector_evaluate:
    """Scores a sample against the known structures."""
    input:
        reactivity=modtector.files("sample", "normalized/{sample}.{csv}"),
        structure=modtector.files("sample", "$structure"),
        needed=modtector.structure_files(),
    output:
        folder=directory(modtector.at("evaluation/{sample}")),
    log:
        modtector.at("logs/evaluation/{sample}.log"),
    wildcard_constraints:
        sample=modtector.pattern("evaluate", "sample"),
    group:
        modtector_commands.group("evaluate")
    container:
        modtector_commands.container("evaluate")
    threads: modtector_commands.threads("evaluate")
    resources:
        **modtector_commands.resources("evaluate"),
    params:
        **modtector_commands.of("evaluate"),
    shell:
        "{params.launcher} modtector-evaluate {params.inputs} --threads {threads} {params.flags} --allow-unscored --output {output.folder:q} --log {log:q}"


rule modtector_evaluate_condition:
    """Scores a condition against the known structures."""
    input:
        reactivity=modtector.files("condition", "conditions/{condition}.normalized.{csv}"),
        structure=modtector.files("condition", "$structure"),
        needed=modtector.structure_files(),
    output:
        folder=directory(modtector.at("conditions/{condition}.evaluation")),
    log:
        modtector.at("logs/conditions/{condition}.evaluation.log"),
    wildcard_constraints:
        condition=modtector.pattern("evaluate_condition", "condition"),
    group:
        modtector_commands.group("evaluate_condition")
    container:
        modtector_commands.container("evaluate")
    threads: modtector_commands.threads("evaluate")
    resources:
        **modtector_commands.resources("evaluate_condition"),
    params:
        **modtector_commands.of("evaluate_condition"),
    shell:
        "{params.launcher} modtector-evaluate {params.inputs} --threads {threads} {params.flags} --allow-unscored --output {output.folder:q} --log {log:q}"
