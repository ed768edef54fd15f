/** Jeffreys's half, added to a count so that none is taken for a rate of exactly 0. */
export const HALF_COUNT = 0.5
