# Made by "npm run derive" from src/declared.
name: modtector_convert
description: "Read other tools' counts and reactivities"
keywords: [rna, structure, chemical probing, convert]
tools:
  - modtector:
      description: RNA chemical probing
      licence: [MIT]
input:
  - - meta:
        type: map
        description: "The sample, with at least an id. It is handed on whole"
    - foreign:
        type: file
        description: "Another tool's file"
  - fasta:
      type: file
      description: "The reference, or []"
output:
  table:
    - table:
        type: file
        description: "The table and its summary, or a folder of them"
  versions:
    - versions:
        type: file
        description: "The version of the step"
