// A step's flags as its summary records them. Those that a later step reads have their types; the rest are only shown.
import * as v from 'valibot'
import { CHEMISTRY_NAMES } from '../declared/chemistries.ts'
import { intact, optionals } from '../io/shapes.ts'

export const SETTINGS = intact(
  v.looseObject(
    optionals({
      preset: v.string(),
      // count
      library: v.string(),
      collapse: v.number(),
      'count-insertions': v.boolean(),
      // reactivity
      signal: v.picklist(['stop', 'mutation', 'both']),
      bases: v.string(),
      'min-depth': v.number(),
      'stop-method': v.string(),
      'mutation-method': v.string(),
      // compare
      test: v.string(),
      alpha: v.number(),
      'min-fold': v.number(),
      // sites
      chemistry: v.picklist(CHEMISTRY_NAMES),
      fdr: v.number(),
      'least-change': v.number(),
    }),
  ),
)
export type Settings = v.InferOutput<typeof SETTINGS>
