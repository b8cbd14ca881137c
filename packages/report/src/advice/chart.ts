import type { Advice } from '@hkv/bench'
import { nameOf } from '../analysis/settings.js'
import type { Figure } from '../blocks.js'
import type { LineChart } from '../charts/chart.js'
import { type Answer, GIB, isCeiling } from './text.js'

export const CHART_LEGEND =
  'Each point is a budget that was tried and met the target, and each grey cross one that did not. The dashed line ' +
  'is the cost of DRAM alone: a point below it saves money.'

const pointsOf = (tried: Answer['tried']): { x: number; y: number }[] =>
  tried.map(({ fullSizeDramBytes, memoryCostEuros }) => ({ x: fullSizeDramBytes / GIB, y: memoryCostEuros }))

/** Every device's chart has the same scales. */
function costChart(device: string, { answers, allDram }: Advice): LineChart {
  const own = answers.filter((answer) => answer.device === device && !isCeiling(answer))
  const ceilings = answers.filter(isCeiling)
  const ceiling = ceilings.find((answer) => answer.device === device) ?? ceilings[0]
  const all = answers.flatMap(({ tried }) => pointsOf(tried))
  const domain = [0, Math.max(...all.map(({ x }) => x))]
  return {
    kind: 'lines',
    lines: [...own, ceiling].map((answer) => ({
      series: { ...answer, label: nameOf(answer) },
      points: pointsOf(answer.tried.filter(({ meetsTarget }) => meetsTarget)),
    })),
    x: { label: 'DRAM at full size (GiB, square-root scale)', type: 'sqrt', domain, ticks: 5, inset: 8 },
    y: { label: 'cost of the machine (€)', domain: [0, Math.max(...all.map(({ y }) => y)) || 1] },
    mark: (ceiling.figures ?? allDram).memoryCostEuros,
    crosses: own.flatMap(({ tried }) => pointsOf(tried.filter(({ meetsTarget }) => !meetsTarget))),
  }
}

export const costFigures = (advice: Advice): Figure[] =>
  advice.devices.map(({ name }) => ({
    name: `cost on ${name}`,
    title: `Cost on ${name}`,
    caption: name,
    chart: costChart(name, advice),
  }))
