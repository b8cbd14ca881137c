// Section 4.5: throughput and tail latency on 16 threads.
import type { Claim, Experiment, Figures } from '../../paper.js'
import { ns } from '../wording.js'
import {
  hotTableCause,
  insertCause,
  noHotTable,
  presized,
  saturationCause,
  searchOrderCause,
  topFirst,
} from './controls.js'
import { cell, matrix, NAMES, speedUp, TESTS, throughput } from './setup.js'

const THREADS = 16
const BASELINES = ['cceh', 'level', 'path'] as const
const SYSTEMS = ['hdnh', ...BASELINES] as const

const insertGains = (figures: Figures): number[] =>
  BASELINES.map((baseline) => speedUp(figures, 'hdnh insert', `${baseline} insert`))

/** The baselines, from the fastest at inserting to the slowest. */
const byInsertSpeed = (figures: Figures): (typeof BASELINES)[number][] =>
  BASELINES.toSorted((a, b) => throughput(figures, `${b} insert`) - throughput(figures, `${a} insert`))

/** `others` is the best of the three baselines. */
const hdnhOrOthers = (name: string, figure: (system: string) => number): number =>
  name === 'hdnh' ? figure(name) : Math.max(...BASELINES.map(figure))

const against = (test: 'search' | 'mixed', baseline: 'cceh' | 'level', published: number): Claim => ({
  id: `threads-${test}-vs-${baseline}`,
  section: `4.5, figure 14${test === 'search' ? 'b' : 'c'}`,
  text: `Throughput of ${test === 'search' ? 'searches' : 'half inserts and half searches'} against ${NAMES[baseline]}, on 16 threads`,
  kind: 'ratio',
  published,
  measure: (figures) => speedUp(figures, `hdnh ${test}`, `${baseline} ${test}`),
  cause(figures) {
    if (test === 'mixed') return insertCause(figures, test, baseline)
    if (baseline === 'level') return searchOrderCause(figures, test)
    return `${hotTableCause(figures)} ${saturationCause(figures, test)}`
  },
})

export const threads: Experiment = {
  id: 'threads',
  cells: (scale) => ({
    ...matrix(SYSTEMS, ['insert', 'mixed'], scale, THREADS),
    ...matrix(['hdnh', 'cceh', 'level'], ['search'], scale, THREADS),
    ...Object.fromEntries(SYSTEMS.map((system) => [`${system} alone`, cell(system, TESTS.insert, scale)])),
    ...presized(SYSTEMS, 'insert', scale, THREADS),
    ...presized(['hdnh', 'cceh', 'level'], 'mixed', scale, THREADS),
    ...topFirst('search', scale, THREADS),
    ...noHotTable(scale, THREADS),
  }),
  claims: [
    {
      id: 'threads-insert-vs-fastest',
      section: '4.5, figure 14a',
      text: 'Insert throughput against the fastest baseline, on 16 threads',
      kind: 'ratio',
      published: 1.6,
      measure: (figures) => Math.min(...insertGains(figures)),
      cause: (figures) => insertCause(figures, 'insert', byInsertSpeed(figures)[0]),
    },
    {
      id: 'threads-insert-vs-slowest',
      section: '4.5, figure 14a',
      text: 'Insert throughput against the slowest baseline, on 16 threads',
      kind: 'ratio',
      published: 6.9,
      measure: (figures) => Math.max(...insertGains(figures)),
      cause: (figures) => insertCause(figures, 'insert', byInsertSpeed(figures)[BASELINES.length - 1]),
    },
    {
      id: 'threads-insert-scaling',
      section: '4.5, figure 14a',
      text: 'Insert throughput gained from 1 thread to 16, as a ratio',
      kind: 'order',
      published: ['hdnh', 'others'],
      measure: (figures, name) =>
        hdnhOrOthers(name, (system) => speedUp(figures, `${system} insert`, `${system} alone`)),
      cause: (figures) => insertCause(figures, 'insert', 'cceh'),
    },
    against('search', 'cceh', 1.9),
    against('search', 'level', 4.4),
    against('mixed', 'cceh', 1.4),
    against('mixed', 'level', 4.3),
    {
      id: 'threads-mixed-order',
      section: '4.5, figure 14c',
      text: 'Throughput of half inserts and half searches, on 16 threads',
      kind: 'order',
      published: ['hdnh', 'others'],
      measure: (figures, name) => hdnhOrOthers(name, (system) => throughput(figures, `${system} mixed`)),
      cause: (figures) => insertCause(figures, 'mixed', 'cceh'),
    },
  ],
}

const longestRequest = (baseline: 'cceh' | 'level', published: number): Claim => ({
  id: `max-latency-${baseline}`,
  section: '4.5, figure 15',
  text: `${NAMES[baseline]}'s longest request against HDNH's, in YCSB A on 16 threads`,
  kind: 'ratio',
  published,
  measure: (figures) =>
    figures.of(`${baseline} ycsb-a`).latencyNs.max / figures.of('hdnh ycsb-a').latencyNs.max,
  cause: (figures) =>
    "The paper's longest requests take tens of milliseconds, which points to threads that sleep on a lock or are " +
    `descheduled. A modelled waiter takes a lock as soon as it is free, and ${NAMES[baseline]}'s longest request ` +
    `takes ${ns(figures.of(`${baseline} ycsb-a`).latencyNs.max)}.`,
})

export const tailLatency: Experiment = {
  id: 'tail-latency',
  cells: (scale) => matrix(['hdnh', 'cceh', 'level'], ['ycsb-a'], scale, THREADS),
  claims: [
    longestRequest('cceh', 2.96),
    longestRequest('level', 4.86),
    {
      id: 'max-latency',
      section: '4.5, figure 15',
      text: "HDNH's longest request in YCSB A on 16 threads",
      kind: 'amount',
      unit: 'ms',
      published: 19.2,
      measure: ({ of }) => of('hdnh ycsb-a').latencyNs.max / 1e6,
      cause:
        'YCSB A inserts nothing, so no resize explains a pause of milliseconds. Page faults and the operating ' +
        "system's scheduler are not modelled.",
    },
  ],
}
