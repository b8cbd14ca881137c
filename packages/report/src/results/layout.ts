// The report of a benchmark: the answer and its picture, the findings and what was run, the charts, and every figure.
import type { Results, Run } from '@hkv/bench'
import { answerOf } from '../analysis/answer.js'
import { assumptionsLine } from '../analysis/assumptions.js'
import { type Comparison, comparisonsOf } from '../analysis/comparison.js'
import { findingOf } from '../analysis/findings.js'
import { isMeasured } from '../analysis/metrics.js'
import { errorNotice, modelledNotice, notesAcross, notesOf } from '../analysis/notes.js'
import { describeSetting, describeShared } from '../analysis/settings.js'
import { sweepsOf } from '../analysis/sweeps.js'
import {
  type Block,
  blocksOf,
  type Content,
  chapter,
  charts,
  group,
  inText,
  list,
  notice,
  only,
  onPage,
  type Report,
  remarks,
  section,
  sideBySide,
  small,
  table,
  text,
} from '../blocks.js'
import { contestChart } from '../charts/bar-charts.js'
import { chartChapters, figureOf, PAGE_WIDTH, sweepChapter } from '../charts/chapters.js'
import { COST_TITLE, costFigures } from '../charts/cost-chart.js'
import {
  costGrid,
  hostTable,
  legendOf,
  memoryGrid,
  phaseTables,
  rulesOf,
  speedGrid,
} from '../tables/grids.js'
import { headlineTable, matricesOf } from '../tables/matrix.js'
import { rankingTable } from '../tables/ranking.js'
import { winnerMapOf } from '../tables/winner-map.js'
import { groupBy, present, sentences, unique } from '../text/lists.js'
import { plural } from '../text/numbers.js'
import { findingsChapter, runChapter, systemsChapter, troubleNotice } from './background.js'

const COST_WIDTH = 520
const MOST_NOTES = 6

function overviewOf(comparisons: Comparison[]): Content {
  const [first, second] = comparisons
  if (!second) return first && charts([figureOf(first, contestChart(first))], PAGE_WIDTH)
  const matrices = matricesOf(comparisons)
  const hasLoads = unique(comparisons.map(({ sample }) => sample.rateOpsPerSec)).length > 1
  return hasLoads
    ? matrices
    : [only(['terminal', 'html'], matrices), only(['markdown'], headlineTable(comparisons))]
}

/**
 * The picture that bears out the verdict, what it costs, and the curves that go further down the page. A sweep of
 * one setting opens with its curves, unless they are mere pairs of points.
 */
function picturesOf(comparisons: Comparison[]): { opening: Content; later?: Content } {
  const [map, sweeps, ranking] = [winnerMapOf(comparisons), sweepsOf(comparisons), rankingTable(comparisons)]
  const overview = chapter('overview', 'Overview', map ?? overviewOf(comparisons))
  const costChart = charts(costFigures(comparisons), COST_WIDTH)
  const cost =
    ranking &&
    chapter('cost', COST_TITLE, sideBySide(costChart, ranking), onPage(small(rulesOf(comparisons))))
  const curves = sweepChapter(sweeps)
  if (!map && (sweeps.length === 1 || sweeps.some(({ steps }) => steps.length > 2)))
    return { opening: [onPage({ ...curves, isOpening: true }), overview, cost] }
  return { opening: [{ ...overview, isOpening: true }, cost], later: sweeps.length > 0 && curves }
}

function tablesOf(comparison: Comparison, isAlone: boolean): Block {
  const finding = text(!isAlone && sentences(...findingOf(comparison)))
  const content = [
    text(describeSetting(comparison.sample)),
    only(['markdown'], finding),
    table(speedGrid(comparison)),
    table(memoryGrid(comparison)),
    only(['markdown', 'html'], table(costGrid(comparison))),
    inText(phaseTables(comparison)),
    only(['terminal'], finding),
    remarks(notesOf(comparison)),
  ]
  return { ...section(`Workload ${comparison.title}`, content), aside: comparison.mix, isFolded: true }
}

/** What a terminal says above the figures, in place of each workload's tables. */
function outlineOf(runs: Run[], comparisons: Comparison[]): Block {
  const grave = notesAcross(comparisons, { onlyGrave: true })
  const count = comparisons.flatMap(notesOf).length
  return group(
    small(
      `${subjectOf(runs).join(', with ')}.`,
      assumptionsLine(runs),
      errorNotice(runs),
      `--verbose adds ${count > 0 ? `${plural(count, 'note')}, ` : ''}each workload's tables and the legend.`,
    ),
    list(
      present(
        ...grave.slice(0, MOST_NOTES),
        grave.length > MOST_NOTES && `And ${grave.length - MOST_NOTES} more.`,
      ),
    ),
  )
}

function subjectOf(runs: Run[]): string[] {
  const countOf = (name: 'system' | 'workload'): string =>
    plural(groupBy(runs, (run) => run[name]).length, name)
  return present(`${countOf('system')} on ${countOf('workload')}`, describeShared(runs))
}

/** A `brief` one leaves out the host's speed and, if there are several comparisons, their own tables and notes. */
export function resultsReport(results: Results, { brief = false } = {}): Report {
  const { runs, plannedRuns, command } = results
  const comparisons = comparisonsOf(runs)
  const isAlone = comparisons.length === 1
  const isOutlined = brief && !isAlone
  const { verdict, onModel, warnings, details } = answerOf(comparisons)
  const rest = sentences(...details)
  // Its caveat is given once.
  const modelled = modelledNotice(onModel ? [] : runs.filter(isMeasured))
  const { opening, later } = picturesOf(comparisons)
  const tables = chapter(
    'tables',
    'Tables',
    onPage(small(`${legendOf(comparisons)} Price, power and wear are those of the full size.`)),
    comparisons.map((comparison) => tablesOf(comparison, isAlone)),
  )
  const unfinished = `Only ${runs.length} of ${plannedRuns} runs finished. Add --resume to the command to run the rest.`
  const blocks = blocksOf(
    group(
      { kind: 'verdict', text: verdict, rest: isAlone ? rest : '', asides: present(onModel), warnings },
      onPage(small(modelled)),
      notice(runs.length < plannedRuns && unfinished),
    ),
    group(opening, onPage(troubleNotice(runs)), text(!isAlone && rest)),
    !isOutlined &&
      inText(small(assumptionsLine(runs), sentences(modelled, errorNotice(runs)), legendOf(comparisons))),
    onPage(
      small(sentences(assumptionsLine(runs), errorNotice(runs))),
      systemsChapter(comparisons),
      findingsChapter(comparisons),
      runChapter(results, comparisons),
      later,
      chartChapters(comparisons),
    ),
    group(
      isOutlined ? outlineOf(runs, comparisons) : tables,
      !brief && only(['terminal', 'html'], chapter('host', 'Host speed', hostTable(runs))),
    ),
    !!command && only(['markdown'], { kind: 'command', text: 'Made by:', command }),
  )
  const shared = describeShared(runs)
  return {
    title: 'hkv results',
    subject: subjectOf(runs),
    blocks,
    series: comparisons.flatMap(({ rows }) => rows),
    footnote: sentences(shared && `${shared}.`, assumptionsLine(runs), modelledNotice(runs)),
  }
}
