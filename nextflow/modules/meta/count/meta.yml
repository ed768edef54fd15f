# Made by "npm run derive" from src/declared.
name: modtector_count
description: "Count RT stops and mutations in BAM, SAM or CRAM files"
keywords: [rna, structure, chemical probing, count]
tools:
  - modtector:
      description: RNA chemical probing
      licence: [MIT]
input:
  - - meta:
        type: map
        description: "The sample, with at least an id. It is handed on whole"
    - bam:
        type: file
        description: "One library's alignment files, or its cells'. With meta.barcodes, the last file is the list of barcodes"
  - fasta:
      type: file
      description: "The reference"
  - mask:
      type: file
      description: "BED intervals that give no evidence, or []"
output:
  table:
    - table:
        type: file
        description: "The table and its summary, or a folder of them"
  molecules:
    - molecules:
        type: file
        description: "The file of molecules, with meta.molecules"
  checksums:
    - checksums:
        type: file
        description: "The inputs' sizes and checksums, with meta.checksums"
  versions:
    - versions:
        type: file
        description: "The version of the step"
