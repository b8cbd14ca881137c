import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { readResults } from '../packages/bench/dist/index.js'
import { runCell } from '../packages/bench/dist/internal.js'
import { EXPLAIN_PAGE, explainExample } from '../scripts/explain-page.js'

const pathOf = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url))
const { runs } = readResults(pathOf('reports/default'))
const STALE = 'reports/ is out of date: run "npm run reports"'

test.each(runs.filter(({ workload }) => workload === 'b'))(
  'the published run of $system can be made again from its record',
  async (run) => {
    const { modelled } = await runCell({ ...run, setup: { ...run.setup, skipsOwnCeiling: true } })
    // Not to the last bit, since versions of Node may round a power differently.
    expect(modelled.throughputOpsPerSec / run.modelled.throughputOpsPerSec, STALE).toBeCloseTo(1, 3)
  },
)

test.each([
  ['README.md', 'finding', 'default'],
  ['README.md', 'throughput', 'default'],
  ['README.md', 'error', 'default'],
  ['docs/trust.md', 'claims', 'papers'],
])("%s's block of %s is the report's", (page, mark, report) => {
  const [, quoted] = readFileSync(pathOf(page), 'utf8').split(new RegExp(`<!-- /?${mark} -->`))
  expect(quoted.trim()).not.toBe('')
  expect(readFileSync(pathOf(`reports/${report}/summary.md`), 'utf8'), STALE).toContain(quoted.trim())
})

test('the example of hkv explain is what it says of the published run', () => {
  const oneLine = (text) => text.replace(/\s+/g, ' ')
  expect(oneLine(readFileSync(EXPLAIN_PAGE, 'utf8')), STALE).toContain(oneLine(explainExample()))
})
