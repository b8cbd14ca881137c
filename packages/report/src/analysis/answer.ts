// What a whole report shows, in the few sentences that open it.
import { figure, listOf, plural, wholePercent } from '../text/numbers.js'
import { type Comparison, groupBy, winnersOf } from './comparison.js'
import { contestOf, missesMore, tallyOf } from './findings.js'
import { errorOf } from './miniature.js'
import { bestPublishedIn, isPublished } from './published.js'
import { commonGroundOf, isRankedByLatency, type Ranking, rankingOf, type Standing } from './ranking.js'
import { wearWarning, wearWarningsIn } from './wear.js'

export interface Answer {
  verdict: string
  /** If the winner was designed on the model: the best of those that were not. */
  published?: string
  /** What must not be missed beside it. */
  warnings: string[]
  details: string[]
}

const whyNoWinner = (comparisons: readonly Comparison[]): string =>
  comparisons.length > 0 && comparisons.every(({ rows }) => rows.every(({ runs }) => runs[0].reference))
    ? 'Only references ran, so there is no winner.'
    : 'No design has figures to rank.'

const firstIn = ({ standings }: Ranking): Standing[] => standings.filter(({ place }) => place === 1)
const namesOf = (standings: Standing[]): string => listOf(standings.map(({ row }) => row.label))

/** Such as `, with 72% of dram-only's throughput for 60% of its memory cost`. In a tie, the figures are the first's. */
function bargainOf(best: Standing[], { yardstick, standings }: Ranking, byLatency: boolean): string {
  const { label } = best[0].row
  const [own] = best
  const allDram = standings.find(({ row }) => row.runs[0].system === 'dram-only')
  if (yardstick !== 'dram-only' || !allDram?.costEuros || !own.share) return ''
  const speed = byLatency
    ? `${figure(1 / own.share)} times dram-only's p99`
    : `${wholePercent(own.share)} of dram-only's throughput`
  const cost = wholePercent(own.costEuros / allDram.costEuros)
  return `${best.length > 1 ? `: ${label} has` : ', with'} ${speed} for ${cost} of its memory cost`
}

function verdictOf(winners: Standing[], ranking: Ranking, byLatency: boolean, scope: string): string {
  if (winners.length === 0) return 'No design has figures in every comparison.'
  const designs = ranking.standings.filter(({ row }) => !row.runs[0].reference)
  const isAlone = designs.filter(({ place }) => place).length === 1
  const [wins, tie] = byLatency
    ? ['has the lowest p99', 'tie for the lowest p99']
    : ['is fastest', 'tie as fastest']
  const verb = isAlone
    ? `is the only design ${designs.length > 1 ? 'with figures throughout' : 'ranked'}`
    : `${winners.length > 1 ? tie : wins} ${scope}`
  return `${namesOf(winners)} ${verb}${bargainOf(winners, ranking, byLatency)}.`
}

/** Nothing if tiering pays. */
function idleTiering({ row, tieringGain }: Standing): string[] {
  const error = errorOf(row.runs[0])
  if (tieringGain === undefined || tieringGain > error) return []
  const speed = tieringGain < -error ? 'faster' : 'as fast'
  return [`Overall, tiering gains ${row.label} nothing: dram-index, which caches nothing, is ${speed}.`]
}

function overall(comparisons: readonly Comparison[]): Answer {
  const common = commonGroundOf(comparisons)
  const ranking = rankingOf(common)
  const isPartial = common.length < rankingOf(comparisons).comparisons
  const scope = isPartial ? `over the ${plural(common.length, 'comparison')} in which all ran` : 'overall'
  const byLatency = isRankedByLatency(comparisons)
  const winners = firstIn(ranking)
  const isWonOnModel = winners.some(({ row }) => row.runs[0].designedOnModel)
  const published = isWonOnModel ? firstIn(rankingOf(common, ranking.yardstick, isPublished)) : []
  const named = [...winners, ...published.filter(({ row }) => winners.every((own) => own.row !== row))]
  const evicting = named.filter(({ row: { label } }) =>
    comparisons.some((each) => each.rows.some((row) => row.label === label && missesMore(each, row))),
  )
  const wears = groupBy(named, ({ wear }) => wear?.title).flatMap((same) =>
    wearWarning(
      same.map(({ row, wear }) => ({ label: row.label, years: wear?.years })),
      ` on workload ${same[0].wear?.title}`,
    ),
  )
  const leaders = [...new Set([winners[0]?.row.label, published[0]?.row.label])]
  return {
    verdict: verdictOf(winners, ranking, byLatency, scope),
    published:
      published.length > 0
        ? `The best published ${published.length > 1 ? 'designs are' : 'design is'} ${namesOf(published)}${bargainOf(published, ranking, byLatency)}.`
        : undefined,
    warnings: [...wears, ...evicting.map(({ row }) => `${row.label} evicts keys, and a miss is cheap.`)],
    details: [
      ...ranking.standings.filter(({ row }) => leaders.includes(row.label)).flatMap(idleTiering),
      ...[tallyOf(comparisons) ?? []].flat(),
    ],
  }
}

function single(comparison: Comparison): Answer {
  const [published, warnings] = [bestPublishedIn(comparison), wearWarningsIn(comparison)]
  const [verdict = whyNoWinner([comparison]), ...details] = contestOf(
    comparison,
    published.length + warnings.length > 0,
  )
  return { verdict, published: published[0], warnings, details }
}

export function answerOf(comparisons: readonly Comparison[]): Answer {
  if (comparisons.length === 1) return single(comparisons[0])
  const hasWinners = comparisons.some((comparison) => winnersOf(comparison).length > 0)
  return hasWinners ? overall(comparisons) : { verdict: whyNoWinner(comparisons), warnings: [], details: [] }
}
