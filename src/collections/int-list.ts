/** A growing list of whole numbers, at four bytes each. */
export class IntList {
  values = new Int32Array(64)
  length = 0

  push(value: number): void {
    if (this.length === this.values.length) {
      const grown = new Int32Array(2 * this.length)
      grown.set(this.values)
      this.values = grown
    }
    this.values[this.length++] = value
  }

  toArray(): Int32Array {
    return this.values.slice(0, this.length)
  }
}

/** Many short lists in one array. List `n` runs from `starts[n]` to `starts[n + 1]`. */
export interface Lists {
  starts: Int32Array
  values: Int32Array
}

export class ListsBuilder extends IntList {
  private readonly starts = new IntList()

  /** What is pushed next belongs to a new list. */
  open(): void {
    this.starts.push(this.length)
  }

  build(): Lists {
    this.open()
    return { starts: this.starts.toArray(), values: this.toArray() }
  }
}

export function listAt({ starts, values }: Lists, index: number): Int32Array {
  return values.subarray(starts[index], starts[index + 1])
}
