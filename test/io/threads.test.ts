import { expect, test } from 'vitest'
import { threadsThatFit } from '../../src/io/threads.ts'

test.each([
  ['a small table keeps every thread', 8, 60, 2000, 8],
  ['250,000 references on 64 cores and 16 GB leave room for the main thread', 64, 400, 16_000, 39],
  ['a container of 1 GB holds no second copy', 8, 400, 1000, 1],
  ['the work goes on even at the limit', 8, 1000, 1000, 1],
])('%s', (_, wanted, held, limit, threads) => {
  expect(threadsThatFit(wanted, held, limit)).toBe(threads)
})
