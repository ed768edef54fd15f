# Made by "npm run derive" from src/declared.
name: modtector_export
description: "Write profiles for folding programs, genome browsers and Scanpy"
keywords: [rna, structure, chemical probing, export]
tools:
  - modtector:
      description: RNA chemical probing
      licence: [MIT]
input:
  - - meta:
        type: map
        description: "The sample, with at least an id. It is handed on whole"
    - profiles:
        type: file
        description: "A reactivity table, or the folders of cells' tables"
output:
  folder:
    - folder:
        type: file
        description: "The exported files"
  versions:
    - versions:
        type: file
        description: "The version of the step"
