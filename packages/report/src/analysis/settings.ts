// What a run was asked to do, in words.
import type { Run } from '@hkv/bench'
import { formatSize } from '@hkv/text'
import { unique } from '../text/lists.js'
import { plural, shortDuration, whole } from '../text/numbers.js'
import { describeRate } from './assumptions.js'
import { describeSize, keepsOwnSkew } from './miniature.js'

export const assignments = (values: Record<string, unknown>): string[] =>
  Object.entries(values)
    .map(([name, value]) => `${name}=${value}`)
    .sort()

export const nameOf = ({ system, settings }: Pick<Run, 'system' | 'settings'>): string =>
  [system, ...assignments(settings)].join(' ')
export const durableMark = (durable: boolean | undefined): string => (durable ? ' (durable)' : '')
export const labelOf = (run: Pick<Run, 'system' | 'settings' | 'durable'>): string =>
  nameOf(run) + durableMark(run.durable)

/** Each setting that the systems of one comparison share, in words. */
export const AXES = {
  properties: (run: Run): string => assignments(run.properties).join(' '),
  records: (run: Run): string => plural(run.records, 'record'),
  ops: (run: Run): string => `${plural(run.ops, 'request')} after ${whole(run.warmup)} to warm up`,
  device: (run: Run): string => run.device,
  threads: (run: Run): string => plural(run.threads, 'thread'),
  dram: (run: Run): string =>
    `DRAM ${/^\d+$/.test(run.dram) ? formatSize(run.dramBudgetBytes) : run.dram}${run.dramScope === 'data' ? ' for data' : ''}`,
  nvm: (run: Run): string => `NVM ${run.nvm ?? 'ample'}`,
  scaleTo: (run: Run): string => `as ${formatSize(run.scaleToBytes)}`,
  // These are empty unless the user set them.
  rate: ({ rateOpsPerSec }: Run): string => (rateOpsPerSec === undefined ? '' : describeRate(rateOpsPerSec)),
  overhead: ({ overheadNs }: Run): string =>
    overheadNs === undefined ? '' : `overhead ${shortDuration(overheadNs)}`,
  prices: ({ prices }: Run): string => (prices ? `prices ${assignments(prices).join(' ')}` : ''),
}

/** The same for all the runs of one comparison, and for no other. */
export const settingOf = (run: Run): string[] => [
  run.workload,
  run.dram,
  ...Object.values(AXES).map((axis) => axis(run)),
]

const ownPopularityIn = (run: Run): string =>
  keepsOwnSkew(run) ? ' with its own popularity, not scaled' : ''

/** What a comparison ran, in one sentence. */
export function describeSetting(run: Run): string {
  const scope = run.dramScope === 'all' ? 'records and metadata' : 'records alone'
  return (
    `${AXES.records(run)}${run.setup.workload.kind === 'trace' ? ' loaded first' : ''} (${describeSize(run)}), ` +
    `${run.distribution}${ownPopularityIn(run)}, ${AXES.ops(run)}; ${run.device}, ${AXES.threads(run)}, ` +
    `${formatSize(run.dramBudgetBytes)} of DRAM${run.dram.endsWith('%') ? ` (${run.dram})` : ''} for ${scope}` +
    `${run.nvm === undefined ? '' : `, and ${formatSize(run.nvmBytes)} of NVM`}.`
  )
}

/** The main settings that all the runs share, such as `optane, 4 threads, DRAM 25%`. */
export const describeShared = (runs: readonly Run[]): string =>
  [AXES.records, AXES.device, AXES.threads, AXES.dram]
    .map((axis) => unique(runs.map(axis)))
    .flatMap((texts) => (texts.length === 1 ? texts : []))
    .join(', ')
