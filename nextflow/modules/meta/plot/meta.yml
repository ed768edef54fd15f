# Made by "npm run derive" from src/declared.
name: modtector_plot
description: "Draw profiles, comparisons and structures"
keywords: [rna, structure, chemical probing, plot]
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
        description: "A count table, or []"
    - untreated:
        type: file
        description: "The control's count table, or []"
    - reactivity:
        type: file
        description: "A reactivity table, or []"
    - second:
        type: file
        description: "One to set against it, or []"
    - comparison:
        type: file
        description: "Their comparison, or []"
  - structure:
      type: file
      description: "A structure file, a folder of them, or []"
output:
  folder:
    - folder:
        type: file
        description: "The figures"
  versions:
    - versions:
        type: file
        description: "The version of the step"
