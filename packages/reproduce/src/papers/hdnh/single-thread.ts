// Section 4.4: the four operations on one thread.
import type { CellSpec, Experiment, Figures } from '../../paper.js'
import { ns } from '../wording.js'
import {
  dearer,
  hotTableCause,
  noHotTable,
  overheadCause,
  presized,
  presizedCause,
  searchOrderCause,
  topFirst,
} from './controls.js'
import { matrix, NAMES, speedUp } from './setup.js'

const SECTION = '4.4, figure 13'
const PUBLISHED = {
  insert: { text: 'Insert', cceh: 1.9, level: 3.7 },
  search: { text: 'Positive search', cceh: 1.57, level: 4.33 },
  'negative-search': { text: 'Negative search', cceh: 2.2, level: 5.6 },
  delete: { text: 'Delete', cceh: 1.7, level: 2.9 },
}
type Operation = keyof typeof PUBLISHED
const OPERATIONS = Object.keys(PUBLISHED) as Operation[]
const BASELINES = ['cceh', 'level'] as const

const CONTROLS: Partial<Record<Operation, (scale: number) => Record<string, CellSpec>>> = {
  insert: (scale) => presized(['hdnh', ...BASELINES], 'insert', scale),
  search: (scale) => ({ ...topFirst('search', scale), ...noHotTable(scale) }),
  'negative-search': (scale) => dearer(['hdnh', ...BASELINES], 'negative-search', scale),
  delete: (scale) => topFirst('delete', scale),
}

const timeInNvm = (figures: Figures, name: string): string => ns(figures.of(name).timeNsPerOp.nvm)

function dramCause(figures: Figures, test: Operation): string {
  return (
    `HDNH waits ${timeInNvm(figures, `hdnh ${test}`)} a request for NVM where CCEH waits ` +
    `${timeInNvm(figures, `cceh ${test}`)}, but also ${ns(figures.of(`hdnh ${test}`).timeNsPerOp.dram)} for DRAM, ` +
    'since its filter and hot table are far larger than the CPU cache.'
  )
}

const CAUSES: Record<string, (figures: Figures) => string> = {
  'insert-vs-cceh': (figures) =>
    `${dramCause(figures, 'insert')} ${presizedCause(figures, 'insert', 'cceh')}`,
  'insert-vs-level': (figures) =>
    `The paper does not say how large the tables start. ${presizedCause(figures, 'insert', 'level')}`,
  'search-vs-cceh': hotTableCause,
  'search-vs-level': (figures) => searchOrderCause(figures, 'search'),
  'negative-search-vs-cceh': (figures) => overheadCause(figures, 'negative-search'),
  'negative-search-vs-level': (figures) => overheadCause(figures, 'negative-search'),
  'delete-vs-cceh': (figures) =>
    `Both must read the key in NVM and flush one line. ${dramCause(figures, 'delete')}`,
  'delete-vs-level': (figures) => searchOrderCause(figures, 'delete'),
}

const geometricMean = (values: number[]): number =>
  values.reduce((product, value) => product * value, 1) ** (1 / values.length)

const baselines: Experiment = {
  id: 'baselines',
  cells: (scale) => matrix(BASELINES, OPERATIONS, scale),
  claims: [
    {
      id: 'cceh-vs-level',
      section: SECTION,
      text: "CCEH's throughput against Level hashing's, as a geometric mean of the four operations",
      kind: 'ratio',
      published: 2.2,
      about: 'baseline',
      usedForFit: true,
      measure: (figures) =>
        geometricMean(OPERATIONS.map((test) => speedUp(figures, `cceh ${test}`, `level ${test}`))),
    },
  ],
}

const operation = (test: Operation): Experiment => ({
  id: test,
  cells: (scale) => ({ ...matrix(['hdnh', ...BASELINES], [test], scale), ...CONTROLS[test]?.(scale) }),
  claims: BASELINES.map((baseline) => ({
    id: `${test}-vs-${baseline}`,
    section: SECTION,
    text: `${PUBLISHED[test].text} throughput against ${NAMES[baseline]}, on one thread`,
    kind: 'ratio',
    published: PUBLISHED[test][baseline],
    measure: (figures) => speedUp(figures, `hdnh ${test}`, `${baseline} ${test}`),
    cause: CAUSES[`${test}-vs-${baseline}`],
  })),
})

export const singleThread: Experiment[] = [baselines, ...OPERATIONS.map(operation)]
