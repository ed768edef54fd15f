import { fail } from './host'
import { Problem, ReferenceField, SETTINGS, Setting } from './layout'

export function setting(name: Setting): i32 {
  return load<i32>(name << 2, SETTINGS)
}

// @inline
export function referenceEntry(reference: i32): usize {
  return usize(setting(Setting.References)) + ((reference * ReferenceField.Words) << 2)
}

export function referenceField(reference: i32, field: ReferenceField): i32 {
  return load<i32>(referenceEntry(reference) + (field << 2))
}

/** Zeroed memory with 64 bytes of slack for wide loads. Never freed: callers keep their own free lists. */
export function allocate(bytes: usize): usize {
  const units = (bytes >> 6) + 2
  const start = atomic.add<u32>(SETTINGS + (Setting.HeapTop << 2), units)
  if (start + units > u32(setting(Setting.HeapEnd))) fail(Problem.OutOfMemory, 0)
  return start << 6
}

/** A reusable work area. */
@unmanaged
export class Scratch {
  address: usize = 0
  capacity: usize = 0

  /** Growing discards the contents. */
  // @inline
  reserve(bytes: usize): usize {
    if (bytes > this.capacity) {
      this.capacity = bytes * 2
      this.address = allocate(bytes * 2)
    }
    return this.address
  }
}

export function newScratch(): Scratch {
  return changetype<Scratch>(allocate(offsetof<Scratch>()))
}

/** A list that keeps its contents as it grows. */
@unmanaged
export class Pile {
  address: usize = 0
  bytes: usize = 0
  capacity: usize = 0

  room(more: usize): usize {
    if (this.bytes + more > this.capacity) {
      this.capacity = 2 * (this.bytes + more) + 0x10000
      const moved = allocate(this.capacity)
      memory.copy(moved, this.address, this.bytes)
      this.address = moved
    }
    return this.address + this.bytes
  }
}

export function newPile(): Pile {
  return changetype<Pile>(allocate(offsetof<Pile>()))
}
