# Made by "npm run derive" from src/declared.
name: modtector_merge
description: "Sum count tables"
keywords: [rna, structure, chemical probing, merge]
tools:
  - modtector:
      description: RNA chemical probing
      licence: [MIT]
input:
  - - meta:
        type: map
        description: "The sample, with at least an id. It is handed on whole"
    - tables:
        type: file
        description: "Count tables, or folders of them"
output:
  table:
    - table:
        type: file
        description: "The table and its summary, or a folder of them"
  checksums:
    - checksums:
        type: file
        description: "The inputs' sizes and checksums, with meta.checksums"
  versions:
    - versions:
        type: file
        description: "The version of the step"
