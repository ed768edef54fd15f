rule modtector_count_molecules:
    input:
        bam=lambda wildcards: modtector_inputs.reads(modtector.bulk[wildcards.library])
        + modtector.aligned(wildcards.library),
        fasta=modtector_inputs.later(modtector.given("fasta")),
        mask=modtector_inputs.later(modtector.given("mask")),
    output:
        table=modtector.at("counts/{library}.csv"),
        summary=modtector.at("counts/{library}.summary.json"),
        molecules=modtector.at("counts/{library}.molecules.tsv.gz"),
    log:
        modtector.at("logs/counts/{library}.log"),
    wildcard_constraints:
        library=modtector_any_of(modtector.with_molecules),
    container:
        modtector_commands.container("count")
    threads: modtector.settings["count_threads"]
    resources:
        **modtector_resources("count"),
    params:
        **modtector_commands.of("count"),
    shell:
        "{params.launcher} modtector-count --threads {threads} {params.inputs} {params.flags} --molecules {output.molecules:q} --output {output.table:q} --log {log:q}"


rule modtector_pairs:
    input:
        mod=lambda wildcards: modtector.of_library(wildcards.sample, "treated", "molecules.tsv.gz"),
        unmod=lambda wildcards: modtector.of_library(wildcards.sample, "untreated", "molecules.tsv.gz"),
        fasta=modtector_inputs.later(modtector.given("fasta")),
        structure=modtector_inputs.later(modtector.given("structure")),
        needed=modtector.structure_files(),
    output:
        table=modtector.at("pairs/{sample}.csv"),
        summary=modtector.at("pairs/{sample}.summary.json"),
        helices=modtector.at("pairs/{sample}.helices.csv"),
        plots=directory(modtector.at("pairs/{sample}.plots")),
    log:
        modtector.at("logs/pairs/{sample}.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
    container:
        modtector_commands.container("pairs")
    threads: modtector.settings["count_threads"]
    resources:
        **modtector_resources("pairs"),
    params:
        **modtector_commands.of("pairs"),
    shell:
        "{params.launcher} modtector-pairs --threads {threads} {params.inputs} {params.flags} --output {output.table:q} --log {log:q}"


rule modtector_ensembles:
    input:
        mod=lambda wildcards: modtector.of_library(wildcards.sample, "treated", "molecules.tsv.gz"),
        unmod=lambda wildcards: modtector.of_library(wildcards.sample, "untreated", "molecules.tsv.gz"),
        fasta=modtector_inputs.later(modtector.given("fasta")),
    output:
        folder=directory(modtector.at("ensembles/{sample}")),
    log:
        modtector.at("logs/ensembles/{sample}.log"),
    wildcard_constraints:
        sample=modtector_any_of(modtector.samples),
    container:
        modtector_commands.container("ensembles")
    threads: modtector.settings["count_threads"]
    resources:
        **modtector_resources("ensembles"),
    params:
        **modtector_commands.of("ensembles"),
    shell:
        "{params.launcher} modtector-ensembles --threads {threads} {params.inputs} {params.flags} --output {output.folder:q} --log {log:q}"


rule modtector_count_uncollapsed:
    input:
        bam=lambda wildcards: modtector_inputs.reads(modtector.bulk[wildcards.library])
        + modtector.aligned(wildcards.library),
        fasta=modtector_inputs.later(modtector.given("fasta")),
        mask=modtector_inputs.later(modtector.given("mask")),
    output:
        table=modtector.at("counts/{library}.uncollapsed.csv"),
        summary=modtector.at("counts/{library}.uncollapsed.summary.json"),
    log:
        modtector.at("logs/counts/{library}.uncollapsed.log"),
    wildcard_constraints:
        library=modtector_any_of(modtector.bulk),
    container:
        modtector_commands.container("count")
    threads: modtector.settings["count_threads"]
    resources:
        **modtector_resources("count"),
    params:
        **modtector_commands.of("count", "--collapse", "0"),
    shell:
        "{params.launcher} modtector-count --threads {threads} {params.inputs} {params.flags} --output {output.table:q} --log {log:q}"


rule modtector_sites:
    input:
        mod=lambda wildcards: modtector.of_library(wildcards.sample, "untreated", "uncollapsed.csv"),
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
        sample=modtector_any_of(modtector.samples),
    container:
        modtector_commands.container("sites")
    resources:
        **modtector_resources("sites"),
    params:
        **modtector_commands.of("sites"),
    shell:
        "{params.launcher} modtector-sites --threads {threads} {params.inputs} {params.flags} --output {output.table:q} --log {log:q}"
