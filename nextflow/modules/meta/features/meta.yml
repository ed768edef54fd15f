# Made by "npm run derive" from src/declared.
name: modtector_features
description: "Describe transcripts' regions, metagene profiles, motifs and sites"
keywords: [rna, structure, chemical probing, features]
tools:
  - modtector:
      description: RNA chemical probing
      licence: [MIT]
input:
  - - meta:
        type: map
        description: "The sample, with at least an id. It is handed on whole"
    - table:
        type: file
        description: "A reactivity table of transcripts, or a table of sites with its BED files"
  - annotation:
      type: file
      description: "GTF or GFF3, or []"
  - fasta:
      type: file
      description: "The reference"
output:
  folder:
    - folder:
        type: file
        description: "The tables and plots"
  versions:
    - versions:
        type: file
        description: "The version of the step"
