// Inflates a BAM's blocks with Node's zlib and does nothing else: the yardstick for the counter's own inflater.
const { readFileSync } = require('node:fs')
const { inflateRawSync } = require('node:zlib')

const [HEADER_BYTES, SIZE_FIELD, TRAILER_BYTES, BLOCK_BYTES] = [18, 16, 8, 1 << 16]
const file = readFileSync(process.argv[2])
for (let start = 0; start < file.length; ) {
  const end = start + file.readUInt16LE(start + SIZE_FIELD) + 1
  inflateRawSync(file.subarray(start + HEADER_BYTES, end - TRAILER_BYTES), { chunkSize: BLOCK_BYTES })
  start = end
}
