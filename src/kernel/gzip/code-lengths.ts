// Huffman codes for writing (RFC 1951, 3.2.2).

const LONGEST_CODE: u32 = 15
/** A node is a weight over a symbol, and later its depth. */
const SYMBOL_BITS: u32 = 9
const MOST_NODES: usize = 576
export const CODE_WORK_BYTES: usize = 8 * MOST_NODES

/** Lists the symbols in use, the rarest first. Tables use few, so an insertion sort does. */
function sortLeaves(counts: usize, symbols: u32, flattening: u32, nodes: usize): u32 {
  let leaves: u32 = 0
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const count = load<u32>(counts + (symbol << 2))
    if (count === 0) continue
    const node = (max<u32>(1, count >> flattening) << SYMBOL_BITS) | symbol
    let at = nodes + (leaves++ << 2)
    for (; at > nodes && load<u32>(at - 4) > node; at -= 4) store<u32>(at, load<u32>(at - 4))
    store<u32>(at, node)
  }
  return leaves
}

/** Leaves each node's depth in `depths`, and returns the greatest. Joined nodes arise in order, so two queues do. */
function growTree(nodes: usize, leaves: u32, depths: usize): u32 {
  const root: u32 = 2 * leaves - 2
  let leaf: u32 = 0
  let joined = leaves
  for (let next = leaves; next <= root; next++) {
    let weight: u32 = 0
    for (let child = 0; child < 2; child++) {
      const takesLeaf =
        leaf < leaves &&
        (joined === next ||
          load<u32>(nodes + (leaf << 2)) >> SYMBOL_BITS <= load<u32>(nodes + (joined << 2)) >> SYMBOL_BITS)
      const taken = takesLeaf ? leaf++ : joined++
      weight += load<u32>(nodes + (taken << 2)) >> SYMBOL_BITS
      store<u32>(depths + (taken << 2), next)
    }
    store<u32>(nodes + (next << 2), weight << SYMBOL_BITS)
  }
  // Until here, a node's entry is its parent.
  let deepest: u32 = 0
  store<u32>(depths + (root << 2), 0)
  for (let node = i32(root) - 1; node >= 0; node--) {
    const depth = load<u32>(depths + (load<u32>(depths + (node << 2)) << 2)) + 1
    store<u32>(depths + (node << 2), depth)
    deepest = max(deepest, depth)
  }
  return deepest
}

export function reversed(code: u32, length: u32): u32 {
  let bits = ((code & 0x5555) << 1) | ((code >> 1) & 0x5555)
  bits = ((bits & 0x3333) << 2) | ((bits >> 2) & 0x3333)
  bits = ((bits & 0x0f0f) << 4) | ((bits >> 4) & 0x0f0f)
  return (((bits & 0xff) << 8) | (bits >> 8)) >> (16 - length)
}

/** From the counts of at least two symbols to their codes: the bits as they are written, over the length in the low byte. */
export function makeCodes(counts: usize, symbols: u32, codes: usize, work: usize): void {
  const depths = work + 4 * MOST_NODES
  let leaves = sortLeaves(counts, symbols, 0, work)
  for (let flattening: u32 = 1; growTree(work, leaves, depths) > LONGEST_CODE; flattening++)
    leaves = sortLeaves(counts, symbols, flattening, work)
  memory.fill(codes, 0, symbols << 2)
  for (let leaf: u32 = 0; leaf < leaves; leaf++)
    store<u32>(
      codes + ((load<u32>(work + (leaf << 2)) & ((1 << SYMBOL_BITS) - 1)) << 2),
      load<u32>(depths + (leaf << 2)),
    )
  // The work area now gets the number of codes of each length, and then the next code of each.
  memory.fill(work, 0, (LONGEST_CODE + 1) << 2)
  for (let leaf: u32 = 0; leaf < leaves; leaf++) {
    const slot = work + (load<u32>(depths + (leaf << 2)) << 2)
    store<u32>(slot, load<u32>(slot) + 1)
  }
  for (let length: u32 = 1, first: u32 = 0; length <= LONGEST_CODE; length++) {
    const count = load<u32>(work + (length << 2))
    store<u32>(work + (length << 2), first)
    first = (first + count) << 1
  }
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length = load<u32>(codes + (symbol << 2))
    if (length === 0) continue
    const code = load<u32>(work + (length << 2))
    store<u32>(work + (length << 2), code + 1)
    store<u32>(codes + (symbol << 2), (reversed(code, length) << 8) | length)
  }
}
