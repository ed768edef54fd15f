# Made by "npm run derive" from src/declared.
name: modtector_sites
description: "Find natural modification sites, and tell them from variants"
keywords: [rna, structure, chemical probing, sites]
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
        description: "Count tables of untreated RNA, counted without collapsing"
    - control:
        type: file
        description: "A control's, or []. With meta.changes_at, another condition's, and last the two tables of sites"
output:
  table:
    - table:
        type: file
        description: "The sites, their BED files and figures"
  versions:
    - versions:
        type: file
        description: "The version of the step"
