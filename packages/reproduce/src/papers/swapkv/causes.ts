// Why claims miss, and the further cells that show it.
import { type CellSpec, change, type Figures, type Remark } from '../../paper.js'
import { ns, signed, unqueuedNs } from '../wording.js'
import { cell, type Keys, latency, SKEWS, sets, type Test } from './setup.js'

/** For one column pair of tables 3 and 4. Each cause is named after the gap that it explains. */
export interface Misses {
  cells?(scale: number): Record<string, CellSpec>
  toPmemRedis?(keys: Keys): Remark
  toDramOnly?: Remark
  toPmemOnly?: Remark
  betweenBaselines?: Remark
}

export const YCSB_SKEW = 0.99

export const gap = (figures: Figures, name: string, baseline: string): string =>
  signed(change(latency(figures, name), latency(figures, baseline)))

function writeBackCause(figures: Figures, written: string): string {
  const { nvm, timeNsPerOp } = figures.of('PMEM-only uniform')
  const unqueued = change(unqueuedNs(figures, 'SwapKV uniform'), unqueuedNs(figures, 'PMEM-only uniform'))
  return (
    `PMEM-only leaves ${written} for the CPU cache to write back. The model never combines such lines, so the DIMMs ` +
    `write ${(nvm.mediaWriteBytes / nvm.writeBytes).toFixed(1)} times as much, and a request queues for ` +
    `${ns(timeNsPerOp.queueing)}. With uniform keys the gap is ${gap(figures, 'SwapKV uniform', 'PMEM-only uniform')}, ` +
    `and without the queueing of either it would be ${signed(unqueued)}.`
  )
}

const valueWriteBacks: Remark = (figures) => writeBackCause(figures, 'each value')
const stampWriteBacks: Remark = (figures) =>
  writeBackCause(figures, 'the access time of each object that it reads')

const cheapBaseline: Remark = (figures) =>
  `pmem-redis's SET costs ${ns(latency(figures, 'pmem-redis uniform') - latency(figures, 'DRAM-only uniform'))} ` +
  "more than DRAM-only's here, all of it in memory. The published gap is the same at 256 B and 1000 B, which " +
  'points to software that is not modelled: its allocator for NVM, memkind, has no thread cache, while ours costs nothing.'

/** `publishedRatio` is pmem-redis's latency over DRAM-only's. */
const againstCheapBaseline =
  (publishedRatio: number) =>
  (keys: Keys): Remark =>
  (figures) => {
    const slowerNs = publishedRatio * latency(figures, `DRAM-only ${keys}`)
    return (
      `pmem-redis's SETs cost less here than in the paper: ${gap(figures, `pmem-redis ${keys}`, `DRAM-only ${keys}`)} ` +
      `against DRAM-only. Were they as slow as published, the gap would be ${signed(change(latency(figures, `SwapKV ${keys}`), slowerNs))}.`
    )
  }

const ownCore: Remark = (figures) =>
  "A copier here has a core to itself, while the paper's 36 servers and 36 copiers share 18 cores. With the copy on " +
  `the server's own core, the gap with uniform keys is ${gap(figures, 'shared core', 'DRAM-only uniform')} rather than ` +
  `${gap(figures, 'SwapKV uniform', 'DRAM-only uniform')}.`

export const setMisses = (valueBytes: Test['valueBytes'], publishedRatio: number): Misses => ({
  cells: (scale) => ({ 'shared core': cell('SwapKV', sets(valueBytes), scale, { asyncMigration: false }) }),
  toPmemRedis: againstCheapBaseline(publishedRatio),
  toDramOnly: ownCore,
  toPmemOnly: valueWriteBacks,
  betweenBaselines: cheapBaseline,
})

export const largeGets: Misses = {
  cells: (scale) =>
    Object.fromEntries(
      Object.entries(SKEWS).map(([keys, skew]) => [
        `aligned ${keys}`,
        cell('SwapKV', { valueBytes: 1000, getPercent: 100, skew }, scale, { minChunkBytes: 1024 }),
      ]),
    ),
  toPmemRedis: (keys) => (figures) =>
    "A record takes a 1200 B chunk, which wastes a quarter of DRAM and spans five media lines to pmem-redis's four. " +
    `With 1024 B chunks, which the paper allows but does not say that it used, the gap is ${gap(figures, `aligned ${keys}`, `pmem-redis ${keys}`)}.`,
  toPmemOnly: stampWriteBacks,
}

export const smallGets: Misses = {
  toPmemRedis: () =>
    'The table gives whole microseconds, and this gap is a few of them, so the published figure may be off by 1.5 points.',
  toPmemOnly: stampWriteBacks,
}
