// What makes a position a likely variant. Valid in both languages, so that count and reactivity agree.

/** With fewer mutations a high rate may be chance. */
export const MIN_VARIANT_READS = 8
/** No reagent changes this share of the molecules at one base. */
export const VARIANT_SHARE = 0.5
/** Nor this share, nearly always into the same base, as one allele of two or three does. */
export const ALLELE_SHARE = 0.3
export const ALLELE_PURITY = 0.9
