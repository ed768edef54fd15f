# Made by "npm run derive" from src/declared.
name: modtector_extract
description: "Cut genes or spliced transcripts out of a genome count table"
keywords: [rna, structure, chemical probing, extract]
tools:
  - modtector:
      description: RNA chemical probing
      licence: [MIT]
input:
  - - meta:
        type: map
        description: "The sample, with at least an id. It is handed on whole"
    - counts:
        type: file
        description: "A genome's count table, or a folder of them"
  - annotation:
      type: file
      description: "GTF or GFF3"
  - fasta:
      type: file
      description: "The reference"
output:
  table:
    - table:
        type: file
        description: "The table and its summary, or a folder of them"
  versions:
    - versions:
        type: file
        description: "The version of the step"
