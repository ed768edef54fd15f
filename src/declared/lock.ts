// How a run holds its output folder. All three runners keep to this, so they also keep each other out.
// A run counts upward in a file of its own, named HOST.PID. Another is alive if its count moves, which needs no common clock.
export const LOCK = {
  folder: '.modtector/running',
  beatMs: 1000,
  /** A network file system, or a busy machine, can hold a beat back. */
  patienceMs: 15_000,
}

/** In the output folder: Nextflow's record of what it has published, which another runner makes untrue. */
export const PUBLISHED = '.modtector/published'
