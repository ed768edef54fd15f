# Made by "npm run derive" from src/declared.
name: modtector_align
description: "Trim FASTQ reads and align them, with minimap2, Bowtie2 or STAR"
keywords: [rna, structure, chemical probing, align]
tools:
  - modtector:
      description: RNA chemical probing
      licence: [MIT]
input:
  - - meta:
        type: map
        description: "The sample, with at least an id. It is handed on whole"
    - reads:
        type: file
        description: "One library's FASTQ files, or [] to build an index"
    - mates:
        type: file
        description: "Their mates, or []"
    - index:
        type: file
        description: "An index, or []"
  - fasta:
      type: file
      description: "The reference"
  - annotation:
      type: file
      description: "GTF or GFF3, or []"
output:
  result:
    - result:
        type: file
        description: "The BAM and its summary, or the index"
  bai:
    - bai:
        type: file
        description: "The BAM's index"
  checksums:
    - checksums:
        type: file
        description: "The inputs' sizes and checksums, with meta.checksums"
  versions:
    - versions:
        type: file
        description: "The version of the step"
