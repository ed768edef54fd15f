// Lays a secondary structure out in the plane: straight helices, round loops, and no overlaps.
// Each branch is drawn in its own frame, growing upward from its first pair. A loop then spreads its
// branches until none touches another or reaches back past the foot of the loop's own helix.
import { appendTo } from '../../collections/lists.ts'

export interface Point {
  x: number
  y: number
  /** Absent for a point that only keeps others off a long stretch of backbone. */
  base?: number
}

/** In steps along the backbone. */
const PAIR_WIDTH = 1.7
const CLEARANCE = 1.25
const MANY_BRANCHES = 5
const MAX_ROUNDS = 400
/** How long to tilt a branch that reaches back before lifting it instead. Each is tried. */
const TILTING_ROUNDS = [80, 25, 5]

/** The largest nested part found by keeping long helices first; the rest are pseudoknots. */
export function nestedPairs(partners: Int32Array): Int32Array {
  const helices: { from: number; size: number }[] = []
  partners.forEach((partner, base) => {
    if (partner <= base) return
    if (partners[base - 1] === partner + 1) helices[helices.length - 1].size++
    else helices.push({ from: base, size: 1 })
  })
  const nested = new Int32Array(partners.length).fill(-1)
  for (const { from, size } of helices.sort((a, b) => b.size - a.size)) {
    const to = partners[from]
    if (nested.subarray(from, to).some((partner) => partner >= 0 && (partner < from || partner > to))) continue
    for (let step = 0; step < size; step++) [nested[from + step], nested[to - step]] = [to - step, from + step]
  }
  return nested
}

function radiusFor(pairs: number, arcs: number): number {
  let [low, high] = [PAIR_WIDTH / 2, PAIR_WIDTH * pairs + arcs + 1]
  for (let round = 0; round < 40; round++) {
    const middle = (low + high) / 2
    if (2 * pairs * Math.asin(PAIR_WIDTH / 2 / middle) + arcs / middle > 2 * Math.PI) low = middle
    else high = middle
  }
  return high
}

/** Runs of unpaired bases, with a branch between each two. `stretch` is backbone length added to a run. */
interface Loop {
  runs: { bases: number[]; stretch: number }[]
  branches: Point[][]
}

/** Clockwise from the closing pair, which lies level at height `floor`. */
function placeLoop({ runs, branches }: Loop, floor: number): { own: Point[]; placed: Point[][] } {
  const lengths = runs.map(({ bases, stretch }) => 1.08 * (bases.length + 1) + stretch)
  const total = lengths.reduce((sum, length) => sum + length)
  const radius = radiusFor(runs.length, total)
  const half = Math.asin(PAIR_WIDTH / 2 / radius)
  const centre = floor + radius * Math.cos(half)
  const onCircle = (angle: number, base?: number): Point => ({
    x: -radius * Math.sin(angle),
    y: centre - radius * Math.cos(angle),
    base,
  })
  const own: Point[] = []
  const placed: Point[][] = []
  let angle = half
  runs.forEach(({ bases, stretch }, index) => {
    const sweep = ((2 * Math.PI - 2 * half * runs.length) * lengths[index]) / total
    for (const [at, base] of bases.entries()) own.push(onCircle(angle + (sweep * (at + 1)) / (bases.length + 1), base))
    for (let at = 1; stretch > 0 && at < lengths[index]; at++) own.push(onCircle(angle + (sweep * at) / lengths[index]))
    angle += sweep + 2 * half
    const [outX, outY] = [-Math.sin(angle - half), -Math.cos(angle - half)]
    const reach = radius * Math.cos(half)
    if (branches[index])
      placed.push(
        branches[index].map(({ x, y, base }) => ({
          x: (reach + y) * outX + x * outY,
          y: centre + (reach + y) * outY - x * outX,
          base,
        })),
      )
  })
  return { own, placed }
}

/** Whether a point is within reach of the box around these. */
function nearBoxOf(points: Point[]): (point: Point) => boolean {
  let [left, right, low, high] = [points[0].x, points[0].x, points[0].y, points[0].y]
  for (const { x, y } of points) {
    left = Math.min(left, x)
    right = Math.max(right, x)
    low = Math.min(low, y)
    high = Math.max(high, y)
  }
  return ({ x, y }) => x > left - CLEARANCE && x < right + CLEARANCE && y > low - CLEARANCE && y < high + CLEARANCE
}

function firstCollision(branches: Point[][]): [number, number] | undefined {
  if (branches.length < 2) return undefined
  const boxes = branches.map(nearBoxOf)
  const grid = new Map<number, { point: Point; branch: number }[]>()
  const cellOf = (x: number, y: number): number => Math.floor(x / CLEARANCE) * 65536 + Math.floor(y / CLEARANCE)
  for (const [branch, points] of branches.entries()) {
    const others = boxes.filter((_, other) => other !== branch)
    // A branch's first two points are its first pair, which may sit one step from its neighbour's.
    for (const point of points.slice(2)) {
      if (!others.some((isNear) => isNear(point))) continue
      for (const near of [-65537, -65536, -65535, -1, 0, 1, 65535, 65536, 65537]) {
        const hit = grid
          .get(cellOf(point.x, point.y) + near)
          ?.find(
            (other) =>
              other.branch !== branch && Math.hypot(other.point.x - point.x, other.point.y - point.y) < CLEARANCE,
          )
        if (hit) return [hit.branch, branch]
      }
      appendTo(grid, cellOf(point.x, point.y), { point, branch })
    }
  }
  return undefined
}

/** `stem` is the helix below the loop; the outermost loop has none, and may spread in all directions. */
function spreadBy(
  tiltingRounds: number,
  given: Loop,
  stem: Point[] | undefined,
  floor: number,
): { points: Point[]; rounds: number; lastTilt: number } {
  const runs = given.runs.map((run) => ({ ...run }))
  const loop = { ...given, runs }
  for (let round = 0, lastTilt = -1; ; round++) {
    const { own, placed } = placeLoop(loop, floor)
    const reachesBack = (points: Point[]): boolean =>
      points.some(
        ({ x, y }) => y < 0.3 || (y < floor + 0.3 && Math.abs(x) < PAIR_WIDTH / 2 + CLEARANCE && y < floor - 0.3),
      )
    const back = stem ? placed.findIndex(reachesBack) : -1
    const collision = back < 0 ? firstCollision(placed) : undefined
    if ((back < 0 && !collision) || round === MAX_ROUNDS)
      return { points: [...(stem ?? []), ...own, ...placed.flat()], rounds: round, lastTilt }
    let widened: Loop['runs']
    if (collision) {
      const between = runs.slice(collision[0] + 1, collision[1] + 1)
      const isShorterWay = 2 * between.length <= runs.length || placed.length === 2
      widened =
        isShorterWay && (stem || placed.length > 2)
          ? between
          : runs.filter((run) => placed.length === 2 || !between.includes(run))
    } else {
      lastTilt = round
      const low = placed[back].reduce((a, b) => (b.y < a.y ? b : a))
      const ends = [runs[0], runs[runs.length - 1]]
      // Tilting a branch does not help once it hangs down on both sides; widening both ends lifts it clear.
      widened = round > tiltingRounds ? ends : [ends[Number(low.x + placed[back][0].x >= 0)]]
    }
    for (const run of widened) run.stretch += (0.5 + round / 25) / widened.length
  }
}

/** Fewer rounds mean less stretched backbone. */
function spreadLoop(loop: Loop, stem: Point[] | undefined, floor: number): Point[] {
  let best = spreadBy(TILTING_ROUNDS[0], loop, stem, floor)
  for (const rounds of TILTING_ROUNDS.slice(1)) {
    // An earlier end to tilting changes nothing unless a branch was tilted after it.
    const other = best.lastTilt > rounds ? spreadBy(rounds, loop, stem, floor) : best
    if (other.rounds < best.rounds) best = other
  }
  return best.points
}

function loopBetween(partners: Int32Array, from: number, to: number): Loop {
  const loop: Loop = { runs: [{ bases: [], stretch: 0 }], branches: [] }
  for (let base = from; base <= to; base = Math.max(base, partners[base]) + 1) {
    if (partners[base] < 0) {
      loop.runs[loop.runs.length - 1].bases.push(base)
    } else {
      loop.branches.push(layBranch(partners, base))
      loop.runs.push({ bases: [], stretch: 0 })
    }
  }
  return loop
}

function layBranch(partners: Int32Array, first: number): Point[] {
  const stem: Point[] = []
  let [left, right] = [first, partners[first]]
  for (; left < right && partners[left] === right; left++, right--)
    stem.push({ x: -PAIR_WIDTH / 2, y: left - first, base: left }, { x: PAIR_WIDTH / 2, y: left - first, base: right })
  // The two loops of a lone pair would touch beside it.
  return spreadLoop(loopBetween(partners, left, right), stem, Math.max(0.8, left - first - 1))
}

/** The first base inside a helix that closes the whole RNA around a junction, as in a large rRNA; otherwise 0. */
function centralLoopStart(partners: Int32Array): number {
  const branchesIn = (from: number, to: number): number[] => {
    const firsts: number[] = []
    for (let base = from; base <= to; base = Math.max(base, partners[base]) + 1)
      if (partners[base] > base) firsts.push(base)
    return firsts
  }
  let [start, branches] = [0, branchesIn(0, partners.length - 1)]
  while (branches.length === 1)
    [start, branches] = [branches[0] + 1, branchesIn(branches[0] + 1, partners[branches[0]] - 1)]
  return branches.length >= MANY_BRANCHES ? start : 0
}

/** One point for each base, with y upward. The pairs must be nested. */
export function layOut(given: Int32Array): Point[] {
  // Drawn as the outermost loop, a large junction may spread its branches all round, and need not swell to keep them off its helix.
  const { length } = given
  const start = centralLoopStart(given)
  const turned = (base: number): number => (base < 0 ? -1 : (base - start + length) % length)
  const partners = given.map((_, base) => turned(given[(base + start) % length]))
  const points: Point[] = new Array(length)
  for (const { x, y, base } of spreadLoop(loopBetween(partners, 0, length - 1), undefined, 0))
    if (base !== undefined) points[(base + start) % length] = { x, y, base: (base + start) % length }
  return points
}
