import { expect, test } from 'vitest'
import { threadsThatFit } from '../../src/io/threads.ts'

test.each([
  ['a small table keeps every thread', 8, 60, 2000, 8],
  ['64 cores with 4 GB leave room for the main thread', 64, 400, 4000, 45],
  ['a container of 500 MB holds no second thread', 8, 400, 500, 1],
  ['the work goes on even at the limit', 8, 1000, 1000, 1],
])('%s', (_, wanted, held, limit, threads) => {
  expect(threadsThatFit(wanted, held * 1e6, limit * 1e6)).toBe(threads)
})
