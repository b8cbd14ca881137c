import { parseHTML } from 'linkedom'
import stringWidth from 'string-width'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { answerOf } from '../src/analysis/answer.js'
import { comparisonsOf } from '../src/analysis/comparison.js'
import { rankingOf } from '../src/analysis/ranking.js'
import { compareResults, render } from '../src/index.js'
import { renderCharts } from '../src/internal.js'
import { winnerMapOf } from '../src/tables/winner-map.js'
import { HOSTILE, resultsNamed, resultsOf, run, savedResults, stopped } from './samples.js'

afterEach(() => vi.unstubAllEnvs())

/** Each system's Mops/s on workloads a and b. */
const onTwo = (speeds) =>
  Object.entries(speeds).flatMap(([system, pair]) =>
    pair.map((mops, index) => {
      const changes = { workload: 'ab'[index], designedOnModel: system === 'kiln' }
      return mops ? run(system, mops, changes) : stopped(system, 'skipped', 'No room.', changes)
    }),
  )

describe('the ranking', () => {
  const placesOf = (speeds) =>
    rankingOf(comparisonsOf(onTwo(speeds))).standings.map(({ row, place, share }) => [
      row.name,
      place,
      share.toFixed(3),
    ])

  it('is by the geometric mean, so that no workload outweighs another', () => {
    expect(placesOf({ hdnh: [80, 0.1], tarmac: [50, 0.5], 'dram-only': [100, 1] })).toEqual([
      ['dram-only', undefined, '1.000'],
      ['tarmac', 1, '0.500'],
      ['hdnh', 2, '0.283'],
    ])
  })

  it("ties within a miniature's error", () => {
    const places = placesOf({ hdnh: [4, 4], tarmac: [3.9, 3.9], fogcached: [3.8, 3.8] })
    expect(places.map(([name, place]) => `${name} ${place}`)).toEqual(['hdnh 1', 'tarmac 1', 'fogcached 3'])
  })

  it('leaves out a comparison in which a system was skipped, but excuses no failure', () => {
    const runs = onTwo({ swapkv: [9, 0], hdnh: [4, 4] })
    expect(answerOf(comparisonsOf(runs)).verdict).toBe(
      'swapkv is fastest over the 1 comparison in which all ran.',
    )
    runs[1].status = 'failed'
    expect(answerOf(comparisonsOf(runs)).verdict).toMatch(/^hdnh is the only design/)
  })
})

it('the answer names the winner, the best published design, their cost, and a short life', () => {
  const runs = onTwo({ kiln: [6, 6], tarmac: [4, 4], hdnh: [2, 2], 'dram-only': [8, 8] })
  for (const { system, workload, modelled } of runs) {
    if (system === 'dram-only') modelled.memoryCost.total = 2500
    else modelled.wearYears = system === 'kiln' || workload === 'a' ? 9 : 0.5
  }
  expect(answerOf(comparisonsOf(runs))).toMatchObject({
    verdict: 'The best published design overall is tarmac: tarmac leads on a and b.',
    onModel: expect.stringContaining(
      "kiln is fastest overall, with 75% of dram-only's throughput for 40% of its memory cost.",
    ),
    details: expect.arrayContaining(["tarmac has 50% of dram-only's throughput for 40% of its memory cost."]),
    warnings: ['At this load on workload b, tarmac wears out its NVM in 6 months.'],
  })
})

describe('the map', () => {
  const runs = [4, 32].flatMap((threads) =>
    ['optane', 'cxl'].flatMap((device) => [
      run('tarmac', 4, { threads, device }),
      run('hdnh', threads === 4 ? 2 : device === 'cxl' ? 4.1 : 5, { threads, device }),
      run('dram-index', device === 'cxl' ? 4.5 : 1, { threads, device, reference: true }),
      run('kiln', 6, { threads, device, designedOnModel: true }),
    ]),
  )

  it('names winners and ties, and where caching nothing is as good', () => {
    const { columns, rows } = winnerMapOf(comparisonsOf(runs))
    expect(columns).toEqual([['optane'], ['cxl']])
    expect(
      rows.map(({ label, tiles }) => [label, ...tiles.map(({ text, aside }) => `${text}, ${aside}`)]),
    ).toEqual([
      ['4 threads', 'tarmac, kiln +50%', 'tarmac†, kiln +50%'],
      ['32 threads', 'hdnh, kiln +20%', 'hdnh = tarmac†, kiln +46%'],
    ])
  })

  it('counts a tie that has too many names for a tile', () => {
    const alike = runs.flatMap((one) =>
      one.system === 'tarmac' ? [...'vwxyz'].map((system) => ({ ...one, system })) : [],
    )
    expect(winnerMapOf(comparisonsOf(alike)).rows[0].tiles[0]).toMatchObject({ text: '5 tie', owners: [] })
  })

  it('needs two swept settings', () => {
    expect(winnerMapOf(comparisonsOf(runs.filter(({ threads }) => threads === 4)))).toBeUndefined()
  })
})

describe('a terminal', () => {
  const results = resultsOf(onTwo({ hdnh: [3, 2], tarmac: [1, 1] }))

  it('gets one matrix and ends on the answer, and each workload only if asked', async () => {
    const text = await render(results, 'table')
    expect(text).toMatch(/^Assumes: .*^hdnh +3\.00 +2\.00$.*^1 +hdnh.*\nhdnh is fastest overall/ms)
    expect(text).not.toMatch(/NVM rd|Host speed/)
    expect(await render(results, 'table', { verbose: true })).toContain('Workload b: 90% read')
  })

  it('counts the notes, and gives only those without which the matrix would mislead', async () => {
    const noted = (kind, text) => ({ notes: [text], caveats: [{ kind, values: {}, text }] })
    const some = resultsOf(
      run('hdnh', 3, noted('drifting', 'Still drifting.')),
      run('hdnh', 3, { workload: 'b', ...noted('outsideState', 'Too good.') }),
      run('tarmac', 1),
      stopped('tarmac', 'skipped', 'No room.', { workload: 'b' }),
    )
    const text = await render(some, 'table')
    expect(text).toMatch(/adds 3 notes.*No room\..*Too good\./s)
    expect(text).not.toContain('Still drifting.')
    expect(await render(some, 'table', { verbose: true })).toContain('Still drifting.')
  })

  it.each([40, 80])('of %i columns breaks no figure', async (columns) => {
    const figuresIn = async () =>
      (await render(savedResults(), 'table', { verbose: true })).match(/\d[\d,.]*\d/g)
    const wide = await figuresIn()
    vi.stubEnv('COLUMNS', String(columns))
    expect(new Set(await figuresIn())).toEqual(new Set(wide))
    const lines = (await render(savedResults(), 'table', { verbose: true })).split('\n')
    expect(Math.max(...lines.map((line) => stringWidth(line)))).toBe(columns)
  })
})

it('a page opens with a heat map, or with the curves of a sweep', async () => {
  const openingOf = async (runs) =>
    parseHTML(await render(resultsOf(runs), 'html')).document.querySelector('section')
  const heatMap = await openingOf(onTwo({ hdnh: [3, 2], tarmac: [1, 4] }))
  expect([...heatMap.querySelectorAll('td b')].map((cell) => cell.textContent)).toEqual(['3.00', '4.00'])
  expect((await openingOf([1, 2, 4].map((threads) => run('hdnh', threads, { threads })))).id).toBe('sweeps')
})

it('each chart is a file with a safe name, its key and its assumptions', async () => {
  const charts = await renderCharts(resultsOf(onTwo({ hdnh: [3, 2], tarmac: [1, 4] })))
  expect([...charts.keys()]).toEqual(
    expect.arrayContaining(['overview.svg', 'cost.svg', 'latency-workload-b.svg']),
  )
  expect(charts.get('time-workload-a.svg')).toMatch(/>queueing<.*Assumes:/s)
  for (const [name, svg] of await renderCharts(resultsNamed(`../${HOSTILE[0]}`))) {
    expect(name).toMatch(/^[a-z\d-]+\.svg$/)
    expect(svg).not.toContain('<script')
  }
})

it('figures that an older hkv did not record do not make two runs differ', () => {
  const withHits = (valueHitRatio) =>
    resultsOf(run('hdnh', 3, { modelled: { ...run('hdnh', 3).modelled, valueHitRatio } }))
  expect(compareResults(resultsOf(run('hdnh', 3)), withHits(0.6), 0).identicalCells).toBe(1)
  expect(compareResults(withHits(0.5), withHits(0.6), 0).identicalCells).toBe(0)
})
