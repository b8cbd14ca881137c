// What must be known beside the figures: why some are missing, each run's notes, and that all are modelled.
import type { Note, Run } from '@hkv/bench'
import { evidenceOf } from '@hkv/probe'
import { groupBy, sentences, unique } from '../text/lists.js'
import { figure, listOf } from '../text/numbers.js'
import { aboveCeiling } from './above-ceiling.js'
import type { Comparison } from './comparison.js'
import { isMeasured, METRICS } from './metrics.js'
import { designCaveat } from './published.js'
import { type Row, troubleOf } from './row.js'

/** From this many on, notes that differ only in their figures crowd out the others. */
const FEWEST_FOLDED = 3
/** The kind of a run's reason for having no figures. */
const TROUBLE = 'trouble'

/** The kinds of note without which a table would mislead. */
const GRAVE_KINDS = [TROUBLE, 'outsideState']

/** A note, and the systems that it applies to. */
type Remark = Note & { who: string }

function notesOn(row: Row): Note[] {
  const misses = row.mean(METRICS.missRatio.of) ?? 0
  const notes = row.runs.flatMap((run) =>
    isMeasured(run) ? (run.caveats ?? []) : { kind: TROUBLE, values: {}, text: troubleOf(run) },
  )
  const text = `${figure(100 * misses)}% of reads did not find their key.`
  return misses > 0 ? [...notes, { kind: 'misses', values: { misses }, text }] : notes
}

function remarksIn(comparison: Comparison): Remark[] {
  const { rows } = comparison
  const notes = rows.flatMap((row) =>
    [...notesOn(row), ...aboveCeiling(comparison, row)].map((note) => ({ ...note, who: row.label })),
  )
  return groupBy(notes, ({ text }) => text).map((same) => {
    const labels = unique(same.map(({ who }) => who))
    return {
      ...same[0],
      who: labels.length === rows.length && rows.length > 1 ? 'All systems' : labels.join(', '),
    }
  })
}

const say = ({ who, text }: Remark): string => `${who}: ${text}`

/** Reasons and notes, each once, after the systems that it applies to. */
export const notesOf = (comparison: Comparison): string[] => remarksIn(comparison).map(say)

const joined = (titles: string[]): string =>
  titles.join(titles.some((title) => title.includes(',')) ? '; ' : ', ')

export const workloadsNamed = (some: readonly { title: string }[]): string =>
  `Workload${some.length > 1 ? 's' : ''} ${joined(some.map(({ title }) => title))}`

/**
 * Each note once, with the workloads that it applies to. Reasons for missing figures come first. Of many notes that
 * differ only in their figures, the first is given and the rest are named.
 */
export function notesAcross(comparisons: readonly Comparison[], { onlyGrave = false } = {}): string[] {
  const all = comparisons
    .flatMap((one) => remarksIn(one).map((remark) => ({ ...remark, title: one.title })))
    .filter(({ kind }) => !onlyGrave || GRAVE_KINDS.includes(kind))
  const notes = groupBy(all, say).map((same) => {
    const isForAll = same.length === comparisons.length && same.length > 1
    const places = isForAll ? 'every workload' : joined(same.map(({ title }) => title))
    return { ...same[0], places, where: isForAll ? 'Every workload' : workloadsNamed(same) }
  })
  const likenessOf = ({ kind, values }: Note): unknown => [
    kind,
    Object.values(values).filter((value) => typeof value === 'string'),
  ]
  const troubles = notes.filter(({ kind }) => kind === TROUBLE)
  const others = notes.filter(({ kind }) => kind !== TROUBLE)
  const folded = groupBy(others, likenessOf).flatMap(([first, ...rest]) => {
    if (1 + rest.length < FEWEST_FOLDED) return [first, ...rest]
    const named = groupBy(rest, ({ who }) => who).map(
      (same) => `${same[0].who} on ${listOf(same.map(({ places }) => places))}`,
    )
    return { ...first, text: `${first.text} Likewise, with figures of their own: ${named.join('; ')}.` }
  })
  return [...troubles, ...folded].map((note) => `${note.where}. ${say(note)}`)
}

const MODELLED_NOTICE = 'All figures are modelled, not measured on hardware. Energy is a rough estimate.'

export const modelledNotice = (subjects: Parameters<typeof designCaveat>[0]): string =>
  sentences(MODELLED_NOTICE, designCaveat(subjects))

const recordBytesOf = ({ dataBytes, records }: Run): number => dataBytes / records

/** Each device's error against hardware, for records like those of its runs. */
export const errorNotice = (runs: readonly Run[]): string =>
  sentences(
    ...groupBy(runs, (run) => run.device).map((same) =>
      evidenceOf(same[0].setup.device, same[0].device, same.map(recordBytesOf)),
    ),
  )

export const modelNotice = (runs: readonly Run[]): string =>
  sentences(modelledNotice(runs), errorNotice(runs))
