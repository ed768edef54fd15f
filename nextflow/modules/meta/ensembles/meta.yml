# Made by "npm run derive" from src/declared.
name: modtector_ensembles
description: "Find alternative structures, and their shares, in single molecules"
keywords: [rna, structure, chemical probing, ensembles]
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
output:
  folder:
    - folder:
        type: file
        description: "The states, their count tables and figures"
  versions:
    - versions:
        type: file
        description: "The version of the step"
