# Made by "npm run derive" from src/declared.
name: modtector_report
description: "Write one HTML page for a whole run"
keywords: [rna, structure, chemical probing, report]
tools:
  - modtector:
      description: RNA chemical probing
      licence: [MIT]
input:
  - - meta:
        type: map
        description: "The sample, with at least an id. It is handed on whole"
  - normalized:
      type: file
      description: "The samples' profiles"
  - evaluation:
      type: file
      description: "Their evaluations"
  - plots:
      type: file
      description: "Their figures"
  - cells:
      type: file
      description: "Their folders of cells"
  - conditions:
      type: file
      description: "The conditions' results"
  - comparisons:
      type: file
      description: "The comparisons and their figures"
output:
  page:
    - page:
        type: file
        description: "The report"
  multiqc:
    - multiqc:
        type: file
        description: "The table of samples, for MultiQC"
  versions:
    - versions:
        type: file
        description: "The version of the step"
