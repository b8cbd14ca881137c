// Who wins where, when several settings were swept at once.
import type { Run } from '@hkv/bench'
import { type Comparison, systemWith } from '../analysis/comparison.js'
import { errorOf } from '../analysis/miniature.js'
import { isOnModel, isPublished } from '../analysis/published.js'
import type { Row } from '../analysis/row.js'
import { AXES } from '../analysis/settings.js'
import type { Tile, Tiles } from '../blocks.js'
import { groupBy, sentences, unique } from '../text/lists.js'
import { listOf, NONE, signedWholePercent, whole } from '../text/numbers.js'

type Axis = (run: Run) => string

const UNTIERED_MARK = '†'
const MOST_COLUMNS = 8
/** A tie of more than these is counted, since its names and colours would fill the tile. */
const MOST_TIED_NAMES = 4
const VALUE_PROPERTIES = ['fieldcount', 'fieldlength']

/** `100 B values` says more than `fieldlength=10`. */
function describeProperties(run: Run): string {
  const names = Object.keys(run.properties)
  const { fieldcount, fieldlength, fieldlengthdistribution } = Object(run.setup.workload.properties)
  const isValueSize =
    names.length === 1 && VALUE_PROPERTIES.includes(names[0]) && fieldlengthdistribution === 'constant'
  return isValueSize ? `${whole(fieldcount * fieldlength)} B values` : AXES.properties(run)
}

const WORKLOAD: Axis = ({ workload }) => workload
/** The earlier ones head the columns, while those are few enough. */
const SETTINGS: Axis[] = [
  AXES.device,
  AXES.dram,
  AXES.rate,
  AXES.overhead,
  AXES.nvm,
  AXES.prices,
  AXES.scaleTo,
  describeProperties,
  AXES.threads,
  AXES.records,
  AXES.ops,
]

/** The settings that were swept, without those that only follow from others. */
function sweptIn(runs: Run[]): Axis[] {
  const kindsOf = (axes: Axis[]): number =>
    groupBy(runs, (run) => [WORKLOAD, ...axes].map((axis) => axis(run))).length
  const swept: Axis[] = []
  for (const axis of SETTINGS) if (kindsOf([...swept, axis]) > kindsOf(swept)) swept.push(axis)
  return swept
}

const namesOf = (rows: Row[]): string[] => unique(rows.map(({ name }) => name))
const lead = (row: Row, other: Row): number => row.merit / (other.merit || 1) - 1

/** A design that was made on the model would hide the others, so it gets the second line. */
const ownersOf = (comparison: Comparison): Row[] => comparison.among((row) => !isOnModel(row)).winners

function tileOf(comparison: Comparison | undefined): Tile {
  if (!comparison) return { text: NONE }
  const [owners, [challenger]] = [ownersOf(comparison), comparison.among(isOnModel).winners]
  const absence = comparison.contenders.some((row) => row.isSaturated) ? 'saturated' : 'none ran'
  if (owners.length === 0) return { text: absence, aside: challenger && `but ${challenger.name}` }
  const untiered = comparison.withRole('untiered')
  const isIdle = untiered !== undefined && lead(owners[0], untiered) <= errorOf(comparison.sample)
  const names = namesOf(owners)
  const isCrowded = names.length > MOST_TIED_NAMES
  return {
    text: (isCrowded ? `${names.length} tie` : names.join(' = ')) + (isIdle ? UNTIERED_MARK : ''),
    aside: challenger && `${challenger.name} ${signedWholePercent(lead(challenger, owners[0]))}`,
    owners: isCrowded ? [] : owners,
  }
}

function legendOf(comparisons: readonly Comparison[], tiles: Tile[]): string {
  const designs = comparisons.flatMap(({ rows }) => rows.filter((row) => !row.isReference))
  const onModel = namesOf(designs.filter(isOnModel))
  const kind = designs.every((row) => isOnModel(row) || isPublished(row)) ? 'published' : 'other'
  const durable = namesOf(comparisons.flatMap(ownersOf).filter(({ runs }) => runs[0].durable))
  return sentences(
    onModel.length > 0
      ? `Each cell names the best ${kind} design, and then the lead of ${listOf(onModel)} over it.`
      : 'Each cell names the winner.',
    `"=" is a tie, within the seeds' intervals or a miniature's error.`,
    tiles.some(({ text }) => text.endsWith(UNTIERED_MARK)) &&
      `${UNTIERED_MARK} ${systemWith('untiered', comparisons)}, which caches nothing, is as fast or faster.`,
    durable.length > 0 && `Durable, and paying for it: ${listOf(durable)}.`,
  )
}

/** Nothing, unless at least two settings were swept. */
export function winnerMapOf(comparisons: readonly Comparison[]): Tiles | undefined {
  const runs = comparisons.map(({ sample }) => sample)
  const swept = sweptIn(runs)
  if (swept.length < 2) return undefined
  const headingsOf = (axes: Axis[]): string[][] => {
    const orders = axes.map((axis) => unique(runs.map(axis)))
    const textsOf = (run: Run): string[] => axes.map((axis) => axis(run))
    const headings = groupBy(runs, textsOf).map(([run]) => textsOf(run))
    const differences = (a: string[], b: string[]): number[] =>
      orders.map((order, level) => order.indexOf(a[level]) - order.indexOf(b[level]))
    return headings.sort((a, b) => differences(a, b).find(Boolean) ?? 0)
  }
  const hasRoomForTwo = swept.length > 2 && headingsOf(swept.slice(0, 2)).length <= MOST_COLUMNS
  const across = swept.slice(0, hasRoomForTwo ? 2 : 1)
  const hasWorkloads = new Set(runs.map(WORKLOAD)).size > 1
  const down = [...(hasWorkloads ? [WORKLOAD] : []), ...swept.slice(across.length)]
  const byPlace = new Map(
    comparisons.map((one) => [JSON.stringify([...down, ...across].map((axis) => axis(one.sample))), one]),
  )
  const columns = headingsOf(across)
  const rows = headingsOf(down).map((texts) => ({
    label: texts.filter(Boolean).join(', '),
    tiles: columns.map((heading) => tileOf(byPlace.get(JSON.stringify([...texts, ...heading])))),
  }))
  const tiles = rows.flatMap((row) => row.tiles)
  const title = hasWorkloads ? 'Who wins where' : `Who wins where on workload ${runs[0].workload}`
  return { kind: 'tiles', name: 'map', title, legend: legendOf(comparisons, tiles), columns, rows }
}
