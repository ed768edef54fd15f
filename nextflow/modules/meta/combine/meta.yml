# Made by "npm run derive" from src/declared.
name: modtector_combine
description: "Average replicate profiles and report their correlation"
keywords: [rna, structure, chemical probing, combine]
tools:
  - modtector:
      description: RNA chemical probing
      licence: [MIT]
input:
  - - meta:
        type: map
        description: "The sample, with at least an id. It is handed on whole"
    - replicates:
        type: file
        description: "Reactivity tables"
output:
  table:
    - table:
        type: file
        description: "The table and its summary, or a folder of them"
  correlation:
    - correlation:
        type: file
        description: "The replicates' correlations"
  versions:
    - versions:
        type: file
        description: "The version of the step"
