# Made by "npm run derive" from src/declared.
name: modtector_compare
description: "Test for differences between samples or groups"
keywords: [rna, structure, chemical probing, compare]
tools:
  - modtector:
      description: RNA chemical probing
      licence: [MIT]
input:
  - - meta:
        type: map
        description: "The sample, with at least an id. It is handed on whole"
    - first:
        type: file
        description: "A reactivity table, or the replicates' count tables"
    - second:
        type: file
        description: "The other side. With meta.verdicts, the last file is a table of changes"
output:
  table:
    - table:
        type: file
        description: "The table and its summary, or a folder of them"
  regions:
    - regions:
        type: file
        description: "The regions that differ"
  doses:
    - doses:
        type: file
        description: "The doses, with meta.changes"
  bed:
    - bed:
        type: file
        description: "Its regions as BED12"
  versions:
    - versions:
        type: file
        description: "The version of the step"
