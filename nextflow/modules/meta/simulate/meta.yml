# Made by "npm run derive" from src/declared.
name: modtector_simulate
description: "Write a simulated experiment with a known truth"
keywords: [rna, structure, chemical probing, simulate]
tools:
  - modtector:
      description: RNA chemical probing
      licence: [MIT]
input:
  - - meta:
        type: map
        description: "The sample, with at least an id. It is handed on whole"
output:
  folder:
    - folder:
        type: file
        description: "Reads, reference, structure, truth and sample sheet"
  versions:
    - versions:
        type: file
        description: "The version of the step"
