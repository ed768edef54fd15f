// A list of names that all threads look up in the same memory. It is plain data, so that a clone needs no reviving.

export interface SharedNames {
  letters: Uint16Array
  /** Where each name starts among the letters, and the end of the last. */
  starts: Int32Array
  /** A hash table of the names' numbers plus one. */
  slots: Int32Array
}

const FNV = { basis: 0x811c9dc5, prime: 0x01000193 }

export function sharedFloats(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT * length))
}

export function sharedIntegers(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT * length))
}

function isNamed({ letters, starts }: SharedNames, number: number, name: string): boolean {
  const start = starts[number]
  if (starts[number + 1] - start !== name.length) return false
  for (let at = 0; at < name.length; at++) if (letters[start + at] !== name.charCodeAt(at)) return false
  return true
}

/** The name's own, or the empty one where it would go. */
function slotOf(names: SharedNames, name: string): number {
  const { slots } = names
  let hash = FNV.basis
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), FNV.prime)
  let slot = (hash >>> 0) % slots.length
  while (slots[slot] > 0 && !isNamed(names, slots[slot] - 1, name)) slot = (slot + 1) % slots.length
  return slot
}

/** Of two equal names, the later is found. */
export function shareNames(list: string[]): SharedNames {
  const bytes = Uint16Array.BYTES_PER_ELEMENT * list.reduce((sum, { length }) => sum + length, 0)
  const names = {
    letters: new Uint16Array(new SharedArrayBuffer(bytes)),
    starts: sharedIntegers(list.length + 1),
    slots: sharedIntegers(2 * list.length + 1),
  }
  for (const [number, name] of list.entries()) {
    const start = names.starts[number]
    for (let at = 0; at < name.length; at++) names.letters[start + at] = name.charCodeAt(at)
    names.starts[number + 1] = start + name.length
    names.slots[slotOf(names, name)] = number + 1
  }
  return names
}

/** -1 if it is not there. */
export function numberOf(names: SharedNames, name: string): number {
  return names.slots[slotOf(names, name)] - 1
}

export function listNames({ letters, starts }: SharedNames): string[] {
  const all = Buffer.from(letters.buffer).toString('utf16le')
  return Array.from(starts.subarray(1), (end, number) => all.slice(starts[number], end))
}
