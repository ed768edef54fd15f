# Made by "npm run derive" from src/declared.
name: modtector_evaluate
description: "Score a profile against a known structure"
keywords: [rna, structure, chemical probing, evaluate]
tools:
  - modtector:
      description: RNA chemical probing
      licence: [MIT]
input:
  - - meta:
        type: map
        description: "The sample, with at least an id. It is handed on whole"
    - reactivity:
        type: file
        description: "A reactivity table"
  - structure:
      type: file
      description: "A structure file, a folder of them, or []"
output:
  folder:
    - folder:
        type: file
        description: "Metrics and curves"
  versions:
    - versions:
        type: file
        description: "The version of the step"
