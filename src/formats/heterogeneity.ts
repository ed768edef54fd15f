// The files that heterogeneity writes, and the report reads.
export const HETEROGENEITY_FILES = {
  cells: 'cells.csv',
  quality: 'qc.csv',
  windows: 'windows.csv',
  markers: 'markers.csv',
  clusters: 'clusters.csv',
}
