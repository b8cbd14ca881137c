// Runs at a rate. Every system that carries it has the same throughput, so latency and power tell them apart.

import type { Grid } from '../tables/grids.js'
import { duration, figure, listOf, percent, shortCount } from '../text/numbers.js'
import {
  AXES,
  absenceOf,
  type Comparison,
  contendersOf,
  groupBy,
  isRated,
  isSaturated,
  meanIn,
  type Row,
  rowOf,
  settingOf,
  winnersOf,
} from './comparison.js'
import { METRICS } from './metrics.js'

export const LOAD_LEGEND =
  'At a rate, latency runs from arrival, and "busy" is the share of time that the threads work. A saturated system ' +
  'cannot carry the rate: its queue grows without end, so it has no latency.'

const p99Of = (row: Row | undefined): number | undefined => meanIn(row, METRICS.p99.of)

/** Who has the lowest p99, and what that costs. */
export function findingAtRate(comparison: Comparison): string[] {
  const contenders = contendersOf(comparison)
  const winners = winnersOf(comparison)
  const [best] = winners
  if (!best) return contenders.length > 0 ? ['No design carries this rate.'] : []
  const next = contenders.find((row) => !winners.includes(row) && !isSaturated(row))
  const verb = winners.length > 1 ? 'tie at a p99 of about' : next ? 'wins with a p99 of' : 'has a p99 of'
  const runnerUp = next ? `, against ${next.label}'s ${duration(p99Of(next) ?? 0)}` : ''
  const costOf = (row: Row | undefined): number => meanIn(row, (run) => run.modelled.memoryCost.total) ?? 0
  const references = [rowOf(comparison, 'dram-only'), rowOf(comparison, 'nvm-only')].flatMap((row) => {
    const p99Ns = p99Of(row)
    if (!row || p99Ns === undefined || costOf(best) === 0) return []
    return `${row.label} has ${duration(p99Ns)}, for ${percent(costOf(row) / costOf(best))} of ${best.label}'s memory cost.`
  })
  return [
    `${listOf(winners.map(({ label }) => label))} ${verb} ${duration(p99Of(best) ?? 0)}${runnerUp}.`,
    ...references,
  ]
}

export interface LoadCurve {
  title: string
  grid: Grid
}

function curveOf(steps: Comparison[]): LoadCurve {
  const rateOf = ({ sample }: Comparison): number => sample.rateOpsPerSec ?? 0
  const ordered = steps.toSorted((a, b) => rateOf(a) - rateOf(b))
  const labels = [...new Set(steps.flatMap(({ rows }) => rows.map(({ label }) => label)))]
  const cell = ({ rows }: Comparison, label: string): string => {
    const row = rows.find((candidate) => candidate.label === label)
    const p99Ns = p99Of(row)
    return p99Ns === undefined ? (row ? absenceOf(row) : '-') : figure(p99Ns / 1000)
  }
  const [{ title, sample }] = steps
  const held = title.replace(`, ${AXES.rate(sample)}`, '')
  return {
    title: `Workload ${held}: p99 latency in µs, by requests a second.`,
    grid: {
      head: ['system', ...ordered.map((step) => shortCount(rateOf(step)))],
      rows: labels.map((label) => [label, ...ordered.map((step) => cell(step, label))]),
    },
  }
}

/** Latency against load: a table for each setting that ran at several rates. */
export function loadCurvesOf(comparisons: readonly Comparison[]): LoadCurve[] {
  const rated = comparisons.filter(isRated)
  return groupBy(rated, ({ sample }) => settingOf({ ...sample, rateOpsPerSec: undefined }))
    .filter((steps) => steps.length > 1)
    .map(curveOf)
}
