// Why the comparisons of sections 4.2 and 4.4 miss, in the figures of their own cells.
import { type CellSpec, change, type Figures } from '../../paper.js'
import { signed } from '../wording.js'
import {
  average,
  averageChange,
  cellOf,
  demotionPercent,
  type GetPercent,
  type Metric,
  nvmGetPercent,
  nvmReads,
  nvmWrites,
  promotionPercent,
  requestsOf,
  type System,
} from './setup.js'

const nvmTimePercent: Metric = ({ timeNsPerOp, latencyNs }) => (100 * timeNsPerOp.nvm) / latencyNs.mean

const CONTROL_SET = 'Uni-3-4K'
/** The authors' program has ten times the period that the paper states. This is that, at scale 1. */
const PROGRAM_THRESHOLD_PERIOD = 5000

/** Cells named `slow SYSTEM`, whose thresholds climb more slowly, so that they swap more. */
export const slowThresholds = (
  systems: System[],
  gets: GetPercent,
  scale: number,
): Record<string, CellSpec> =>
  Object.fromEntries(
    systems.map((system) => {
      const cell = cellOf(system, CONTROL_SET, gets, scale)
      const options = { ...cell.options, thresholdPeriod: PROGRAM_THRESHOLD_PERIOD * scale }
      return [`slow ${system}`, { ...cell, options }]
    }),
  )

function swapControl({ of }: Figures, metric: Metric, baseline: string, slowBaseline: string): string {
  const [usual, slow] = [of(`HMCached ${CONTROL_SET}`), of('slow HMCached')]
  return (
    "The authors' program adjusts its threshold a tenth as often as the paper says. With that, on " +
    `${CONTROL_SET}, HMCached demotes an item on ${demotionPercent(slow).toFixed(1)}% of requests rather than ` +
    `${demotionPercent(usual).toFixed(1)}%, and the gap is ${signed(change(metric(slow), metric(of(slowBaseline))), 0)} ` +
    `rather than ${signed(change(metric(usual), metric(of(`${baseline} ${CONTROL_SET}`))), 0)}.`
  )
}

export function twoLevelTimeCause(figures: Figures): string {
  return (
    `HM-TLC swaps on every miss, as the paper describes it, so ${average(figures, demotionPercent, 'HM-TLC').toFixed(0)}% ` +
    "of requests write an item back at the emulator's 1000 ns a line, whatever the mix. NVM takes " +
    `${average(figures, nvmTimePercent, 'HM-TLC').toFixed(0)}% of its time. The paper's HM-TLC is 25% behind ` +
    'DRAM-only at 95% GET and 39% at 50%, so the write-back of an item that was only read must have cost it less.'
  )
}

const missPercent: Metric = (modelled) =>
  modelled.counters.nvmGets === undefined ? demotionPercent(modelled) : nvmGetPercent(modelled)
const bytesPerMiss: Metric = (modelled) =>
  (100 * nvmReads(modelled)) / requestsOf(modelled) / missPercent(modelled)

export const twoLevelTrafficCause =
  (metric: Metric) =>
  (figures: Figures): string => {
    const both = (figure: Metric, digits: number, unit: string): string =>
      ['HM-TLC', 'HMCached']
        .map((system) => average(figures, figure, system).toFixed(digits) + unit)
        .join(" to HMCached's ")
    return (
      `HM-TLC reads ${averageChange(figures, nvmReads, 'HM-TLC', 'HMCached').toFixed(0)}% more from NVM than ` +
      `HMCached, where the paper calls them close. It misses on ${both(missPercent, 1, '%')}, and a miss reads ` +
      `${both(bytesPerMiss, 0, ' B')}: a swap also relinks memcached's lists in NVM, and fetches the lines that it ` +
      'writes and the CPU cache lacks. And HMCached seldom swaps here. ' +
      swapControl(figures, metric, 'HM-TLC', `HM-TLC ${CONTROL_SET}`)
    )
  }

export const indexCause =
  (variant: System, traffic: 'reads' | 'writes') =>
  (figures: Figures): string =>
    'The index saves only metadata, so its share depends on how many whole items move besides. ' +
    swapControl(figures, traffic === 'reads' ? nvmReads : nvmWrites, variant, `slow ${variant}`)

/** The paper has HM-HC make 6 to 7% more NVM accesses. */
const PUBLISHED_EXTRA_ACCESSES = 0.07

export function hyperbolicCause(figures: Figures): string {
  const of = (metric: Metric, system: string): string => average(figures, metric, system).toFixed(1)
  const timePercent = PUBLISHED_EXTRA_ACCESSES * average(figures, nvmTimePercent, 'HMCached')
  return (
    `The two share the migration threshold, which lets only ${of(promotionPercent, 'HMCached')}% of requests ` +
    `promote an item, and both evict one that is seldom used. So NVM serves ${of(nvmGetPercent, 'HMCached')}% of ` +
    `GETs under multi-queue and ${of(nvmGetPercent, 'HM-HC')}% under hyperbolic caching. Even the published 7% more ` +
    `NVM accesses would cost only ${timePercent.toFixed(1)}% in time, so the rest of the paper's gap must be the work ` +
    'of ranking, which it does not describe and the model charges only as memory traffic.'
  )
}
