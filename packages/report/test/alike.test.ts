import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { compareResults, render } from '../src/index.js'
import { differencesToTable } from '../src/internal.js'
import { resultsOf, run, seeds } from './samples.js'

const durable = resultsOf(run('hdnh', 3, { durable: true }), run('tarmac', 2))

test.each(['table', 'markdown', 'html', 'svg', 'ycsb'])('%s marks a durable system', async (format) => {
  const text = await render(durable, format)
  expect(text).toContain('hdnh (durable)')
  expect(text).not.toContain('tarmac (durable)')
})

test('the mark changes no name that a program relies on', async () => {
  const [head, hdnh, tarmac] = (await render(durable, 'csv')).split('\n').map((line) => line.split(','))
  expect([hdnh[0], hdnh[head.indexOf('durable')], tarmac[head.indexOf('durable')]]).toEqual([
    'hdnh',
    'true',
    'false',
  ])
  const [series] = JSON.parse(await render(durable, 'github-bigger'))
  expect(series).toMatchObject({
    name: expect.stringMatching(/^hdnh \/ a/),
    extra: expect.stringContaining('durable'),
  })
  expect(compareResults(resultsOf(run('hdnh', 3), run('tarmac', 2)), durable, 0).comparedCells).toBe(2)
})

test('results of version 0.1.0 get the mark too', async () => {
  expect(await render({ ...resultsOf(run('hdnh', 3)), hkvVersion: '0.1.0' }, 'table')).toContain(
    'hdnh (durable)',
  )
})

test("a lead inside a miniature's error is a tie, however many seeds agree on it", async () => {
  const markdown = (...runs) => render(resultsOf(...runs), 'markdown')
  expect(await markdown(run('hdnh', 3.06), run('tarmac', 3))).toContain('hdnh and tarmac tie')
  expect(await markdown(seeds('hdnh', [3.06, 3.06]), seeds('tarmac', [3, 3]))).toContain(
    'hdnh and tarmac tie',
  )
  expect(await markdown(run('hdnh', 3.3), run('tarmac', 3))).toContain('hdnh wins')
  const fullSize = { scaleToBytes: 2 ** 22 }
  expect(await markdown(run('hdnh', 3.06, fullSize), run('tarmac', 3, fullSize))).toContain('hdnh wins')
})

test('a design is split into its layout and the share of that which it keeps', async () => {
  const withCeiling = (system, mops, ceilingMops, workload) => {
    const own = run(system, mops, { workload })
    return { ...own, modelled: { ...own.modelled, ownCeilingOpsPerSec: 1e6 * ceilingMops } }
  }
  const runsOn = (workload) => [
    withCeiling('kiln', 8, 10, workload),
    withCeiling('tarmac', 3, 4, workload),
    withCeiling('dram-only', 10, 10, workload),
  ]
  const report = await render(resultsOf(runsOn('a'), runsOn('b')), 'markdown')
  expect(report).toContain('| tarmac | 3.00 | 30.0% | 4.00 | 75% |')
  expect(report).toContain('| tarmac | 30% | 40% | 75% |')
  expect(report).toContain("kiln's layout is 2.50 times as fast as tarmac's")
  expect(await render(resultsOf(run('tarmac', 3), run('hdnh', 2)), 'markdown')).not.toContain('layout')
})

test('a trace is said to keep its own popularity', async () => {
  const trace = run('tarmac', 3)
  expect(await render(resultsOf(trace), 'markdown')).not.toContain('its own popularity')
  trace.setup.workload.kind = 'trace'
  expect(await render(resultsOf(trace), 'markdown')).toContain('its own popularity')
})

test('compare says when the versions differ', () => {
  const compared = (hkvVersion) => differencesToTable(compareResults({ ...durable, hkvVersion }, durable, 0))
  expect(compared('0.1.0')).toContain('from hkv 0.1.0')
  expect(compared('0.2.0')).not.toContain('from hkv')
})

test('a tie covers the measured error of nine runs in ten, and no more than the worst', async () => {
  const page = readFileSync(new URL('../../../docs/trust.md', import.meta.url), 'utf8')
  for (const threads of [4, 32]) {
    const row = new RegExp(`^\\| [\\d,]+ \\| ${threads} \\| \\d+ \\| \\S+ \\| (\\S+)% \\| (\\S+)%`, 'm')
    const [nineInTen, worst] = row.exec(page).slice(1).map(Number)
    const leading = (percent) =>
      render(
        resultsOf(run('hdnh', 1 + percent / 100, { threads }), run('tarmac', 1, { threads })),
        'markdown',
      )
    expect(await leading(nineInTen)).toContain('hdnh and tarmac tie')
    expect(await leading(Math.ceil(worst) + 0.1)).toContain('hdnh wins')
  }
})
