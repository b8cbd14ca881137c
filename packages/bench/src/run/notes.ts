// What a reader must know beside a run's figures. Each kind of note is one entry in `KINDS`.
import { formatSize } from '@hkv/text'
import type { Device } from '@hkv/tier'
import type { ResolvedWorkload } from '@hkv/workload'
import type { Cell, Modelled, Note, Outcome } from '../results/schema.js'
import type { Reading } from './timeline.js'

/** A resize is near if it would come in a run this many times as long. */
const NEAR_RESIZE = 2
/** Memory that grows by this share of the data, with nothing new in it, is garbage worth a note. */
const GARBAGE_SHARE = 0.1
/** Data that gains this share of records in a run has no level to settle at. */
const GROWTH_SHARE = 0.05
/** Slabs and tables have least sizes, which take a real part of a smaller budget. */
const SMALL_BUDGET_BYTES = 2 ** 20
/** With less of its data in reach than this, a workload is not the size that it seems. */
const LEAST_REACH = 0.75
/** A background thread that works for this share of the time has no rest to speak of. */
const RESTLESS_SHARE = 0.97
/** With more of the budget in use than this, DRAM is as good as full. */
const FILLED_SHARE = 0.9

/** What is known of a run once its measured window has ended. */
interface Observed {
  cell: Cell
  device: Device
  modelled: Modelled
  first: Reading
  last: Reading
  /** Keys that a cache was found to have dropped. */
  evictions: number
}

/** Reports give once the notes whose values differ only in numbers. */
interface Kind<Values = Note['values']> {
  /** Its values, if it applies to a run. A kind without this is made with `note` by whoever finds its cause. */
  find?(run: Observed): Values | false | undefined
  say(values: Values): string
}

const kind = <Values extends Note['values']>(entry: Kind<Values>): Kind<Values> => entry

const recordGrowthOf = ({ first, last }: Observed): number => last.records / Math.max(1, first.records)

/** Why a run had not settled, if it had not. Unless it is the warm-up, the workload itself keeps changing. */
function causeOfDrift(run: Observed): 'growth' | 'phase' | 'warm-up' | undefined {
  const { drifting, phases } = run.modelled
  if (!drifting) return undefined
  if (recordGrowthOf(run) > 1 + GROWTH_SHARE) return 'growth'
  return phases.length > 1 ? 'phase' : 'warm-up'
}

function garbageIn({ cell, first, last }: Observed): { garbageBytes: number; tightPercent: number } | false {
  if (cell.nvm !== undefined || first.records === 0) return false
  const heldBytes = ({ memory }: Reading): number => memory.nvm.peakBytes + memory.dram.peakBytes
  const dataGrowth = Math.max(
    1,
    last.records / first.records,
    last.valueBytes / Math.max(1, first.valueBytes),
  )
  const garbageBytes = Math.min(
    heldBytes(last) - dataGrowth * heldBytes(first),
    last.memory.nvm.peakBytes - first.memory.nvm.peakBytes,
  )
  const tightPercent = 10 * Math.ceil((10 * dataGrowth * first.memory.nvm.peakBytes) / cell.dataBytes)
  return garbageBytes > GARBAGE_SHARE * cell.dataBytes && { garbageBytes, tightPercent }
}

function restlessIn({
  cell,
  modelled,
  first,
  last,
}: Observed): { thread: string; filledPercent: number } | undefined {
  const busyNsOf = ({ actors }: Reading, index: number): number => actors[index]?.busyNs ?? 0
  const restless = last.actors.find(
    (_, index) => busyNsOf(last, index) - busyNsOf(first, index) > RESTLESS_SHARE * modelled.elapsedNs,
  )
  const { dataBytes, metadataBytes } = modelled.dram
  const heldBytes = dataBytes + (cell.dramScope === 'all' ? metadataBytes : 0)
  return (
    restless && { thread: restless.name, filledPercent: Math.round((100 * heldBytes) / cell.dramBudgetBytes) }
  )
}

const KINDS = {
  input: kind<{ warning: string }>({ say: ({ warning }) => warning }),
  smallSample: kind<{ workload: string; dramBudgetBytes: number }>({
    say: ({ workload, dramBudgetBytes }) =>
      `The sample of ${workload} gets only ${formatSize(dramBudgetBytes)} of DRAM. A system's least slabs and ` +
      'tables take a part of that, so it may have fewer hits than on the whole trace. Raise --sample.',
  }),
  outOfReach: kind<{ workload: string; percent: number }>({
    say: ({ workload, percent }) =>
      `At this size, ${percent}% of the records of ${workload} can never be requested: YCSB's zipfian has only ten ` +
      'billion ranks. So hits are higher than the skew suggests. The zipf distribution reaches every record.',
  }),
  orderedIndex: kind({
    find: ({ modelled: { dram } }) => dram.orderedIndexBytes > 0 && { sizeBytes: dram.orderedIndexBytes },
    say: ({ sizeBytes }) =>
      `Scans use the same ordered key index on every system. Its ${formatSize(sizeBytes)} of DRAM is ` +
      'charged, but lies outside the budget.',
  }),
  saturated: kind({
    find: ({ modelled }) => modelled.saturated && {},
    say: () =>
      'Saturated: the rate is more than the threads can carry, so latency has no bound. Lower --rate or add --threads.',
  }),
  drifting: kind({
    find: (run) => causeOfDrift(run) === 'warm-up' && {},
    say: () => 'Throughput was still drifting at the end. Give it a longer --warmup or more --ops.',
  }),
  growing: kind({
    find: (run) => causeOfDrift(run) === 'growth' && { percent: Math.round(100 * (recordGrowthOf(run) - 1)) },
    say: ({ percent }) =>
      `Throughput was still drifting at the end, as inserts had added ${percent}% to the records and none to the DRAM.`,
  }),
  adapting: kind({
    find: (run) => {
      const { phases } = run.modelled
      return causeOfDrift(run) === 'phase' && { phase: phases[phases.length - 1].name }
    },
    say: ({ phase }) => `It was still adapting to the last phase, "${phase}", when the run ended.`,
  }),
  restless: kind({
    find: restlessIn,
    say: ({ thread, filledPercent }) =>
      `Its "${thread}" thread never rested, and so limits how fast records move.` +
      (filledPercent < 100 * FILLED_SHARE
        ? ` It filled only ${filledPercent}% of the DRAM, so more would not help. A longer --warmup would.`
        : ''),
  }),
  ioBound: kind({
    find: ({ modelled, first, last }) =>
      (last.ioBusyNs ?? 0) - (first.ioBusyNs ?? 0) > RESTLESS_SHARE * modelled.elapsedNs && {},
    say: () =>
      'Its I/O threads never rested, so they or the drive set its speed, and more --threads would not help. ' +
      'extstore.ioThreads sets their number.',
  }),
  evictions: kind({
    find: ({ evictions }) => evictions > 0 && { evictions },
    say: () =>
      'It evicted keys that were asked for later, and a miss is cheaper than a hit. See the miss ratio.',
  }),
  nearResize: kind({
    find: ({ modelled, first, last }) =>
      modelled.gauges.recordsUntilResize < (NEAR_RESIZE - 1) * (last.records - first.records) && {},
    say: () =>
      'The run ends just short of a resize of its index, whose cost is not in these figures. Give it more --ops.',
  }),
  garbage: kind({
    find: garbageIn,
    say: ({ garbageBytes, tightPercent }) =>
      `It took ${formatSize(garbageBytes)} more NVM than the data's growth explains. NVM is ample here, ` +
      `so it is spared the compaction that --nvm ${tightPercent}% would force.`,
  }),
  volatile: kind({
    find: ({ cell, device }) => cell.durable && device.volatile && { device: cell.device },
    say: ({ device }) =>
      `${device} is volatile: the flushes and fences are paid for, but nothing would survive a power failure.`,
  }),
  outsideState: kind({
    say: () =>
      'It keeps state that grows with the records outside the arenas, such as a Map or an array. That costs it no ' +
      'time and no DRAM here, so its figures are too good.',
  }),
}

type Name = keyof typeof KINDS

export const note = <Own extends Name>(
  name: Own,
  values: Parameters<(typeof KINDS)[Own]['say']>[0],
): Note => ({
  kind: name,
  values,
  text: (KINDS[name] as Kind).say(values),
})

/** The two fields in which an outcome holds its notes. */
type Notes = Pick<Outcome, 'notes' | 'caveats'>

export const asFields = (caveats: Note[]): Notes => ({
  notes: caveats.map(({ text }) => text),
  ...(caveats.length > 0 && { caveats }),
})

export function joinNotes(first: Notes, second: Notes): Notes {
  const caveats = [...(first.caveats ?? []), ...(second.caveats ?? [])]
  // An executor of the user's own may give texts alone.
  return { ...asFields(caveats), notes: [...first.notes, ...second.notes] }
}

export const notesOn = (run: Observed): Note[] =>
  Object.entries<Kind>(KINDS).flatMap(([name, { find }]) => {
    const values = find?.(run)
    return values ? note(name as Name, values) : []
  })

/** What is known of a cell before it runs. */
export function inputNotesOn(cell: Cell, { spec, warnings, reach = 1 }: ResolvedWorkload): Note[] {
  const { workload, sampleShare, dramBudgetBytes } = cell
  if (reach < LEAST_REACH) return [note('outOfReach', { workload, percent: Math.floor(100 * (1 - reach)) })]
  if (spec.kind !== 'trace') return []
  const notes = warnings.map((warning) => note('input', { warning }))
  const isSmallSample = sampleShare !== undefined && dramBudgetBytes < SMALL_BUDGET_BYTES
  return isSmallSample ? [...notes, note('smallSample', { workload, dramBudgetBytes })] : notes
}
