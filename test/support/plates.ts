/** Six wells of two lanes each under Illumina's names, and then an empty well and a damaged one. */
export function writePlate(w) {
  w.run('simulate -o reads --fastq --paired -n 2400')
  for (const mate of [1, 2]) {
    const records = w.shell(`zcat reads/treated_${mate}.fastq.gz`).match(/(.*\n){4}/g)
    const write = (well, lane, text) => w.write(`wells/P_A0${well}_S${well}_L00${lane}_R${mate}_001.fastq`, text)
    for (let part = 0; part < 12; part++)
      write(1 + (part >> 1), 1 + (part & 1), records.slice(200 * part, 200 * (part + 1)).join(''))
    write(7, 1, '')
    write(8, 1, records.slice(0, 100).join('').slice(0, -30))
  }
  return 'wells/*_R1_001.fastq,,true,wells/*_R2_001.fastq'
}
