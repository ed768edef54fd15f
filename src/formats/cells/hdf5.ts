// h5wasm, which is large, and so is unpacked only by a step that reads or writes a matrix.
import { createRequire } from 'node:module'
import { gunzipSync } from 'node:zlib'
import type * as Hdf5 from 'h5wasm/node'
import packed from '../../generated/hdf5.ts'

let loaded: Promise<typeof Hdf5> | undefined

export function loadHdf5(): Promise<typeof Hdf5> {
  loaded ??= (async () => {
    const module = { exports: {} as typeof Hdf5 }
    const source = gunzipSync(Buffer.from(packed, 'base64')).toString()
    // HDF5 stamps every object with the time, and equal input must give equal bytes.
    class StoppedClock extends Date {
      static override now(): number {
        return 0
      }
    }
    new Function('module', 'require', '__filename', 'Date', source)(
      module,
      createRequire(process.execPath),
      process.execPath,
      StoppedClock,
    )
    await module.exports.ready
    return module.exports
  })()
  return loaded
}
