// Figures 11, 12, 14 and 15. Where the slides' text has no number for one, the tables stand in.
import { type CellSpec, type Claim, change, type Experiment, type Figures, type Remark } from '../../paper.js'
import { ns, signed, unqueuedNs } from '../wording.js'
import { gap, YCSB_SKEW } from './causes.js'
import { publishedChange, publishedLatency } from './latency.js'
import {
  aboutOf,
  cell,
  dramShare,
  KEY_BYTES,
  latency,
  SERVER_DRAM_MIB,
  SERVERS,
  SKEWS,
  type System,
  sets,
  type Test,
  throughput,
} from './setup.js'

const mixed = (skew: number): Test => ({ valueBytes: 1000, getPercent: 50, skew })

const FLATTEST_SKEW = 0.44
const TABLE_6_SKEWS = [YCSB_SKEW, 0.88, SKEWS.zipfian, FLATTEST_SKEW]

export const skew: Experiment = {
  id: 'skew',
  cells: (scale) =>
    Object.fromEntries(TABLE_6_SKEWS.map((skew) => [skew, cell('SwapKV', mixed(skew), scale)])),
  claims: [
    {
      id: 'skew-order',
      section: 'table 6, figure 11',
      text: "SwapKV's throughput by skew, at 50% GET",
      kind: 'order',
      published: TABLE_6_SKEWS.map(String),
      measure: throughput,
    },
  ],
}

const unknownSkew: Remark = (figures) =>
  `The slides give no skew for this table. At YCSB's ${YCSB_SKEW} rather than figure 2's ${SKEWS.zipfian}, the ` +
  `change is ${gap(figures, 'SwapKV at YCSB', 'SwapKV uniform')}.`

const onlyTheCpuCache =
  'It writes every value to NVM at any skew, so it can gain only from the CPU cache, which holds next to nothing of ' +
  "36 servers' data at this skew. The published change is 3 µs in a table of whole ones."

const gainFromSkew = (system: System, cause: Remark): Claim => ({
  id: `skew-gain-${system.toLowerCase()}`,
  section: 'table 3',
  text: `${system}'s SET latency at 1000 B, zipfian keys against uniform ones`,
  about: aboutOf(system),
  kind: 'change',
  published: publishedChange(
    publishedLatency(1000, 'SET', system, 'zipfian'),
    publishedLatency(1000, 'SET', system, 'uniform'),
  ),
  measure: (figures) => change(latency(figures, `${system} zipfian`), latency(figures, `${system} uniform`)),
  cause,
})

export const skewedSets: Experiment = {
  id: 'skewed-sets',
  cells: (scale) => ({
    'SwapKV uniform': cell('SwapKV', sets(1000), scale),
    'SwapKV zipfian': cell('SwapKV', sets(1000, SKEWS.zipfian), scale),
    'SwapKV at YCSB': cell('SwapKV', sets(1000, YCSB_SKEW), scale),
    'pmem-redis uniform': cell('pmem-redis', sets(1000), scale),
    'pmem-redis zipfian': cell('pmem-redis', sets(1000, SKEWS.zipfian), scale),
  }),
  claims: [gainFromSkew('SwapKV', unknownSkew), gainFromSkew('pmem-redis', onlyTheCpuCache)],
}

export const copier: Experiment = {
  id: 'copier',
  cells: (scale) => ({ SwapKV: cell('SwapKV', sets(1000), scale) }),
  claims: [
    {
      id: 'copier-share',
      section: 'figure 9',
      text: "The background thread's share of a server's CPU time with only SETs, which is 8% of a core in 66%",
      kind: 'share',
      published: 12.1,
      measure(figures) {
        const [{ busyNs }] = figures.of('SwapKV').breakdownPerOp?.background ?? []
        return (100 * busyNs) / (busyNs + latency(figures, 'SwapKV'))
      },
      cause:
        'The slides do not give the size of the values, which sets how much it copies. Here they are 1000 B.',
    },
  ],
}

const DRAM_SIZES_MIB = [1024, 512, 256]
/** Three records of 1000 B values fill a page. */
const RECORD_BYTES_PER_PAGE_BYTE = (3 * (KEY_BYTES + 1000)) / 4096
const odds = (share: number): number => share / (1 - share)

const accessesPerItem = ({ of }: Figures, name: string): number =>
  odds(of(name).dramHitRatio) / odds(dramShare(256) * RECORD_BYTES_PER_PAGE_BYTE)

export const dramSize: Experiment = {
  id: 'dram-size',
  cells: (scale) => ({
    ...Object.fromEntries(
      DRAM_SIZES_MIB.map((size) => [`${size} MB`, cell('SwapKV', mixed(SKEWS.zipfian), scale, {}, size)]),
    ),
    flatter: cell('SwapKV', mixed(FLATTEST_SKEW), scale, {}, 256),
  }),
  claims: [
    {
      id: 'dram-size-order',
      section: 'figure 12',
      text: "Reads from DRAM for each read from NVM, by a server's DRAM",
      kind: 'order',
      published: DRAM_SIZES_MIB.map((size) => `${size} MB`),
      measure: (figures, name) => odds(figures.of(name).dramHitRatio),
    },
    {
      id: 'accesses-per-item',
      section: 'figure 12',
      text: 'Reads of an item in DRAM against those of an item in NVM, with 256 MB of DRAM a server',
      kind: 'ratio',
      published: 5.95,
      measure: (figures) => accessesPerItem(figures, '256 MB'),
      cause: (figures) =>
        `The slides give neither the skew nor the mix for this figure. At a skew of ${FLATTEST_SKEW} rather than ` +
        `${SKEWS.zipfian}, the ratio is ${accessesPerItem(figures, 'flatter').toFixed(2)}×.`,
    },
  ],
}

const SIZED_SYSTEMS: readonly System[] = ['DRAM-only', 'SwapKV', 'pmem-redis']

const speedUp = (figures: Figures, system: System): number =>
  throughput(figures, `${system} 256 B`) / throughput(figures, `${system} 1000 B`)

function sizeCause(figures: Figures, system: System): string {
  if (system === 'pmem-redis') {
    const [large, small] = ['1000 B', '256 B'].map((size) => `pmem-redis ${size}`)
    return (
      `At 1000 B its SETs queue at the DIMMs for ${ns(figures.of(large).timeNsPerOp.queueing)}, and at 256 B for ` +
      `${ns(figures.of(small).timeNsPerOp.queueing)}. The paper's are slower, and so load them less. Without the ` +
      `queueing the gain would be ${signed(change(unqueuedNs(figures, large), unqueuedNs(figures, small)))}.`
    )
  }
  return (
    "The overhead here is the same at every size. Redis's grows with the value, which it copies through sockets and " +
    'buffers, and that is not modelled. Beyond what DRAM-only gains, SwapKV gains ' +
    `${signed(change(speedUp(figures, 'SwapKV'), speedUp(figures, 'DRAM-only')))} here and +18.7% in the paper.`
  )
}

/** As many records as at 256 B rather than as many bytes, so that the memory is larger beside the data. */
function fewerRecords(scale: number): CellSpec {
  const usual = cell('SwapKV', sets(64), scale)
  const times = (KEY_BYTES + 256) / (KEY_BYTES + 64)
  const [dram, nvm] = [usual.dram, usual.nvm].map((size) => Math.round(Number(size) * times))
  return { ...usual, dram, nvm, scaleTo: Math.round(Number(usual.scaleTo) / times) }
}

function smallestValuesCause(figures: Figures): string {
  const against256 = (name: string): string =>
    signed(change(throughput(figures, name), throughput(figures, 'SwapKV 256 B')))
  const moved = (size: string): number => figures.of(`SwapKV ${size}`).counters.compactedItems
  return (
    `The slides do not give the data sets. With equal bytes, compaction moves ${moved('64 B')} items at 64 B and ` +
    `${moved('256 B')} at 256 B, and 64 B is at ${against256('SwapKV 64 B')}. With equal numbers of records it is at ` +
    `${against256('fewer records')}.`
  )
}

const gainFromSmallValues = (system: System): Claim => ({
  id: `value-size-${system.toLowerCase()}`,
  section: 'figure 14, tables 3 and 4',
  text: `${system}'s SET throughput at 256 B against 1000 B, uniform keys`,
  about: aboutOf(system),
  kind: 'change',
  published: publishedChange(
    publishedLatency(1000, 'SET', system, 'uniform'),
    publishedLatency(256, 'SET', system, 'uniform'),
  ),
  measure: (figures) => change(speedUp(figures, system), 1),
  cause: (figures) => sizeCause(figures, system),
})

export const valueSize: Experiment = {
  id: 'value-size',
  cells: (scale) =>
    Object.fromEntries([
      ...SIZED_SYSTEMS.flatMap((system) =>
        ([256, 1000] as const).map((size) => [`${system} ${size} B`, cell(system, sets(size), scale)]),
      ),
      ['SwapKV 64 B', cell('SwapKV', sets(64), scale)],
      ['fewer records', fewerRecords(scale)],
    ]),
  claims: [
    {
      id: 'value-size-order',
      section: 'figure 14',
      text: "SwapKV's SET throughput by value size",
      kind: 'order',
      published: ['64 B', '256 B', '1000 B'],
      measure: (figures, name) => throughput(figures, `SwapKV ${name}`),
      cause: smallestValuesCause,
    },
    ...SIZED_SYSTEMS.map(gainFromSmallValues),
  ],
}

export const dramConsumption: Experiment = {
  id: 'dram-consumption',
  cells: (scale) => ({
    SwapKV: cell('SwapKV', { valueBytes: 256, getPercent: 100, skew: SKEWS.uniform }, scale),
  }),
  claims: [
    {
      id: 'dram-consumption',
      section: 'setup, figure 15',
      text: 'DRAM for pages, index and metadata, in 36 servers of 15 million records',
      kind: 'amount',
      unit: 'GB',
      published: 40,
      measure(figures) {
        const { peakBytes, dataBytes } = figures.of('SwapKV').dram
        return (SERVERS * SERVER_DRAM_MIB * 2 ** 20 * (peakBytes / dataBytes)) / 1e9
      },
    },
  ],
}
