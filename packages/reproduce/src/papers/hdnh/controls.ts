// Cells that show why a claim misses, each with the sentence that reads it.
import type { CellSpec, Figures } from '../../paper.js'
import { ns, unqueuedNs } from '../wording.js'
import { cell, NAMES, type System, speedUp, TESTS } from './setup.js'

type TestName = keyof typeof TESTS
type Baseline = Exclude<System, 'hdnh'>

export const times = (ratio: number): string => `${ratio.toFixed(2)}×`

/** A cell named `presized SYSTEM TEST` for each system, whose table starts at the size that it would grow to. */
export const presized = (
  systems: readonly System[],
  test: TestName,
  scale: number,
  threads = 1,
): Record<string, CellSpec> =>
  Object.fromEntries(
    systems.map((system) => [
      `presized ${system} ${test}`,
      cell(system, TESTS[test], scale, threads, { expectedRecords: scale * TESTS[test].records }),
    ]),
  )

export const presizedCause = (figures: Figures, test: TestName, baseline: System): string =>
  `With both tables sized in advance, HDNH runs at ` +
  `${times(speedUp(figures, `presized hdnh ${test}`, `presized ${baseline} ${test}`))} the speed of ${NAMES[baseline]}.`

const BLOCKING_GROWTH = {
  level: 'one thread rehashes Level hashing while all others wait',
  path: 'one thread rehashes all of Path hashing while all others wait',
}

export const saturationCause = (figures: Figures, test: TestName): string =>
  "On 16 threads CCEH's lock words and small writes saturate the modelled DIMMs: a request queues for " +
  `${ns(figures.of(`cceh ${test}`).timeNsPerOp.queueing)}, and HDNH's for ${ns(figures.of(`hdnh ${test}`).timeNsPerOp.queueing)}. ` +
  `Without that the ratio would be ${times(unqueuedNs(figures, `cceh ${test}`) / unqueuedNs(figures, `hdnh ${test}`))}.`

/** CCEH splits one segment at a time, so its growth does not explain a gap. */
export function insertCause(figures: Figures, test: TestName, baseline: Baseline): string {
  const cause =
    baseline === 'cceh'
      ? saturationCause(figures, test)
      : "The paper does not say how large the tables start. Here they grow: HDNH's writers stop and share each " +
        `resize, and ${BLOCKING_GROWTH[baseline]}.`
  return `${cause} ${presizedCause(figures, test, baseline)}`
}

export const noHotTable = (scale: number, threads = 1): Record<string, CellSpec> => ({
  'no hot table': cell('hdnh', TESTS.search, scale, threads, { hotTable: false }),
})

export const hotTableCause = (figures: Figures): string =>
  'The paper gives neither the size of the hot table nor the skew. Here the hot table serves ' +
  `${Math.round(100 * figures.of('hdnh search').dramHitRatio)}% of searches; without one, the ratio is ` +
  `${times(speedUp(figures, 'no hot table', 'cceh search'))}.`

const DEARER_OVERHEAD_NS = 300

/** A cell named `dearer SYSTEM` for each system, whose every request costs more. */
export const dearer = (systems: readonly System[], test: TestName, scale: number): Record<string, CellSpec> =>
  Object.fromEntries(
    systems.map((system) => [
      `dearer ${system}`,
      { ...cell(system, TESTS[test], scale), device: { cpu: { requestOverheadNs: DEARER_OVERHEAD_NS } } },
    ]),
  )

export const overheadCause = (figures: Figures, test: TestName): string =>
  `HDNH's search takes only ${ns(figures.of(`hdnh ${test}`).latencyNs.mean)}, so the ratios hang on the overhead, which ` +
  'is a floor: it was fitted to keys of 8 B, and the paper gives nothing to fit it on. At ' +
  `${DEARER_OVERHEAD_NS} ns for all, they are ${times(speedUp(figures, 'dearer hdnh', 'dearer cceh'))} against CCEH and ` +
  `${times(speedUp(figures, 'dearer hdnh', 'dearer level'))} against Level hashing.`

/** Level hashing at its slowest: it has just grown, so most records are in the level that it searches last. */
export const topFirst = (test: TestName, scale: number, threads = 1): Record<string, CellSpec> => ({
  [`top-first ${test}`]: cell('level', TESTS[test], scale, threads, {
    dynamicSearch: false,
    expectedRecords: 0.75 * scale * TESTS[test].records,
  }),
})

export const searchOrderCause = (figures: Figures, test: TestName): string =>
  "The paper gives neither Level hashing's load nor its order of search. Here it starts in the fuller level, as " +
  'its own paper does, and seldom needs the other. Against one that has just grown and starts at the top, as its ' +
  `authors' concurrent version does, the ratio is ${times(speedUp(figures, `hdnh ${test}`, `top-first ${test}`))}.`
