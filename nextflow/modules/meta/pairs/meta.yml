# Made by "npm run derive" from src/declared.
name: modtector_pairs
description: "Find positions that mutate together in single molecules"
keywords: [rna, structure, chemical probing, pairs]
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
        description: "A file of molecules"
    - untreated:
        type: file
        description: "The control's, or []"
  - fasta:
      type: file
      description: "The reference"
  - structure:
      type: file
      description: "A structure file, a folder of them, or []"
output:
  table:
    - table:
        type: file
        description: "The pairs, their helices and figures"
  versions:
    - versions:
        type: file
        description: "The version of the step"
