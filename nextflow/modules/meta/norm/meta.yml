# Made by "npm run derive" from src/declared.
name: modtector_norm
description: "Normalise a reactivity table or a count table"
keywords: [rna, structure, chemical probing, norm]
tools:
  - modtector:
      description: RNA chemical probing
      licence: [MIT]
input:
  - - meta:
        type: map
        description: "The sample, with at least an id. It is handed on whole"
    - profile:
        type: file
        description: "A table, or a folder of them"
    - scale:
        type: file
        description: "Saved scales, the tables to share one with, or []"
output:
  table:
    - table:
        type: file
        description: "The table and its summary, or a folder of them"
  scale:
    - scale:
        type: file
        description: "The scales, if meta.save_scale names them"
  versions:
    - versions:
        type: file
        description: "The version of the step"
