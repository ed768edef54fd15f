# Made by "npm run derive" from src/declared.
name: modtector_fold
description: "Predict structures from reactivities, with ViennaRNA"
keywords: [rna, structure, chemical probing, fold]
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
        description: "A normalised reactivity table. With meta.states, ensembles' folder follows it"
  - fasta:
      type: file
      description: "The reference, or [] if it does not hold the table's RNAs"
  - structure:
      type: file
      description: "A structure file, a folder of them, or []"
output:
  folder:
    - folder:
        type: file
        description: "Structures, probabilities, entropies and figures"
  versions:
    - versions:
        type: file
        description: "The version of the step"
