# Made by "npm run derive" from src/declared.
name: modtector_reactivity
description: "Score treated counts against their controls"
keywords: [rna, structure, chemical probing, reactivity]
tools:
  - modtector:
      description: RNA chemical probing
      licence: [MIT]
input:
  - - meta:
        type: map
        description: "The sample, with at least an id. It is handed on whole"
    - treated:
        type: file
        description: "A count table, or a folder of them"
    - untreated:
        type: file
        description: "The untreated control's count table, or []"
    - denatured:
        type: file
        description: "The denatured control's count table, or []"
output:
  table:
    - table:
        type: file
        description: "The table and its summary, or a folder of them"
  versions:
    - versions:
        type: file
        description: "The version of the step"
