export interface Structure {
  /** The record's title, or else the file's name. */
  name: string
  path: string
  /** As written; all N if the file gives none. */
  sequence: string
  /** The 0-based partner of each base, or -1. */
  partners: Int32Array
  /** The alignment that it is one row of. Of a family, an RNA takes only the member that fits it best. */
  family?: string
}

export type ParsedStructure = Omit<Structure, 'path'>
