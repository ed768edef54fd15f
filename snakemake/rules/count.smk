# Made by "npm run derive" from src/declared.
rule modtector_count:
    """Counts a bulk library."""
    input:
        bam=modtector.files("library", "$bams", "aligned/{aligned}.bam"),
        fasta=modtector.files("library", "$fasta"),
        mask=modtector.files("library", "$mask"),
        annotation=modtector.files("library", "$annotation"),
    output:
        table=modtector.at("counts/{library}.{csv}"),
        summary=modtector.at("counts/{library}.summary.json"),
        checksums=modtector.at("pipeline_info/checksums/counts/{library}.csv"),
    log:
        modtector.at("logs/counts/{library}.log"),
    wildcard_constraints:
        library=modtector.pattern("count", "library"),
    container:
        modtector_commands.container("count")
    threads: modtector_commands.threads("count")
    resources:
        **modtector_commands.resources("count"),
    params:
        **modtector_commands.of("count"),
    shell:
        "{params.launcher} modtector-count {params.inputs} --threads {threads} {params.flags} {params.own_flags} --checksums {output.checksums:q} --output {output.table:q} --log {log:q}"


rule modtector_count_molecules:
    """Counts a bulk library, and keeps each fragment's evidence."""
    input:
        bam=modtector.files("library", "$bams", "aligned/{aligned}.bam"),
        fasta=modtector.files("library", "$fasta"),
        mask=modtector.files("library", "$mask"),
        annotation=modtector.files("library", "$annotation"),
    output:
        table=modtector.at("counts/{library}.{csv}"),
        summary=modtector.at("counts/{library}.summary.json"),
        molecules=modtector.at("counts/{library}.molecules.tsv.gz"),
        checksums=modtector.at("pipeline_info/checksums/counts/{library}.csv"),
    log:
        modtector.at("logs/counts/{library}.log"),
    wildcard_constraints:
        library=modtector.pattern("count_molecules", "library"),
    container:
        modtector_commands.container("count")
    threads: modtector_commands.threads("count")
    resources:
        **modtector_commands.resources("count_molecules"),
    params:
        **modtector_commands.of("count_molecules"),
    shell:
        "{params.launcher} modtector-count {params.inputs} --threads {threads} {params.flags} {params.own_flags} --molecules {output.molecules:q} --checksums {output.checksums:q} --output {output.table:q} --log {log:q}"


rule modtector_count_uncollapsed:
    """Counts a library so that no site hides another."""
    input:
        bam=modtector.files("library", "$bams", "aligned/{aligned}.bam"),
        fasta=modtector.files("library", "$fasta"),
        mask=modtector.files("library", "$mask"),
        annotation=modtector.files("library", "$annotation"),
    output:
        table=modtector.at("counts/{library}.uncollapsed.{csv}"),
        summary=modtector.at("counts/{library}.uncollapsed.summary.json"),
    log:
        modtector.at("logs/counts/{library}.uncollapsed.log"),
    wildcard_constraints:
        library=modtector.pattern("count_uncollapsed", "library"),
    container:
        modtector_commands.container("count")
    threads: modtector_commands.threads("count")
    resources:
        **modtector_commands.resources("count_uncollapsed"),
    params:
        **modtector_commands.of("count_uncollapsed"),
    shell:
        "{params.launcher} modtector-count {params.inputs} --threads {threads} {params.flags} --collapse 0 {params.own_flags} --output {output.table:q} --log {log:q}"


rule modtector_count_split:
    """Deals a large pooled library's records out to its jobs, by barcode."""
    input:
        bam=modtector.files("library", "$bams"),
        barcodes=modtector.files("library", "$barcodes"),
        fasta=modtector.files("library", "$fasta"),
    output:
        folder=modtector.bulky(directory(modtector.at("aligned/{library}.pieces"))),
        checksums=modtector.at("pipeline_info/checksums/aligned/{library}.pieces.csv"),
    log:
        modtector.at("logs/aligned/{library}.pieces.log"),
    wildcard_constraints:
        library=modtector.pattern("count_split", "library"),
    container:
        modtector_commands.container("count")
    threads: modtector_commands.threads("count")
    resources:
        **modtector_commands.resources("count_split"),
    params:
        **modtector_commands.of("count_split"),
    shell:
        "{params.launcher} modtector-count {params.inputs} --threads {threads} {params.flags} {params.own_flags} --checksums {output.checksums:q} --output {output.folder:q} --log {log:q}"


rule modtector_count_cells:
    """Counts a share of the cells of a library."""
    input:
        bam=modtector.files("chunk", "$files", "aligned/{aligned}.{chunk}.bam", "aligned/{split}.pieces"),
        barcodes=modtector.files("chunk", "$barcodes"),
        fasta=modtector.files("chunk", "$fasta"),
        mask=modtector.files("chunk", "$mask"),
        annotation=modtector.files("chunk", "$annotation"),
    output:
        folder=directory(modtector.at("cells/{library}.{chunk}")),
        checksums=modtector.at("pipeline_info/checksums/cells/{library}.{chunk}.csv"),
    log:
        modtector.at("logs/cells/{library}.{chunk}.log"),
    wildcard_constraints:
        library=modtector.pattern("count_cells", "library"),
        chunk=modtector.pattern("count_cells", "chunk"),
    container:
        modtector_commands.container("count")
    threads: modtector_commands.threads("count")
    resources:
        **modtector_commands.resources("count_cells"),
    params:
        **modtector_commands.of("count_cells"),
    shell:
        "{params.launcher} modtector-count {params.inputs} --threads {threads} {params.flags} --single-cell {params.own_flags} --checksums {output.checksums:q} --output {output.folder:q} --log {log:q}"
