# Made by "npm run derive" from src/declared.
name: modtector_heterogeneity
description: "Check single cells, find where they differ in structure, and cluster them"
keywords: [rna, structure, chemical probing, heterogeneity]
tools:
  - modtector:
      description: RNA chemical probing
      licence: [MIT]
input:
  - - meta:
        type: map
        description: "The sample, with at least an id. It is handed on whole"
    - cells:
        type: file
        description: "Folders of cells' count tables, or their matrices"
    - control:
        type: file
        description: "The control's count table, or []"
output:
  folder:
    - folder:
        type: file
        description: "The tables, the matrix and the plots"
  versions:
    - versions:
        type: file
        description: "The version of the step"
