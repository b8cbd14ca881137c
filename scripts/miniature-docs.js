// Remakes the table of errors in docs/miniature.md. Usage: npm run docs:miniature [-- RECORDS [JOBS]]
// It takes half an hour of CPU time, so an interrupted run goes on from the last system that it finished.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { checkMiniature } from '../packages/bench/dist/internal.js'
import { markdownGrid } from '../packages/report/dist/internal.js'
import { replaceBetween } from './marks.js'

const PAGE = new URL('../docs/miniature.md', import.meta.url)
const FINISHED = new URL('../out/miniature/', import.meta.url)
const [records = 20_000, jobs] = process.argv.slice(2).map(Number)
const DESIGNS = ['tarmac', 'swapkv', 'hdnh', 'hmcached', 'fogcached']
const REFERENCES = ['dram-only', 'dram-index', 'nvm-only', 'oracle', 'memory-mode']
const THREADS = [4, 32]
const plainZipf = { requestdistribution: 'zipf' }
const WORKLOADS = {
  'A, zipfian': { workload: 'a' },
  'A, zipf': { workload: 'a', properties: plainZipf },
  'B, zipfian': { workload: 'b' },
  'B, zipf': { workload: 'b', properties: plainZipf },
  D: { workload: 'd' },
  hotspot: { workload: 'hotspot' },
  dynamic: { workload: 'dynamic' },
}

/** One system's errors, by workload and then by threads. */
async function errorsOf(system) {
  const file = new URL(`${system}-${records}.json`, FINISHED)
  if (existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'))
  console.error(`Checking ${system}`)
  const check = { systems: [system], workloads: Object.values(WORKLOADS), threads: THREADS, records }
  const errors = (await checkMiniature(check, { jobs })).map(({ miniature, throughput, hits }) => ({
    threads: miniature.threads,
    throughput,
    hits,
  }))
  mkdirSync(FINISHED, { recursive: true })
  writeFileSync(file, JSON.stringify(errors))
  return errors
}

const percent = (share) => (100 * share).toFixed(1)

function percentileOf(errors, figure, share) {
  const sorted = errors.map((error) => Math.abs(error[figure])).sort((a, b) => a - b)
  return percent(sorted[Math.ceil(share * sorted.length) - 1])
}

function summaryRow(name, errors) {
  const throughputs = [0.5, 0.9, 1].map((share) => `${percentileOf(errors, 'throughput', share)}%`)
  return [name, String(errors.length), ...throughputs, percentileOf(errors, 'hits', 1)]
}

const systems = [...DESIGNS, ...REFERENCES]
const columns = []
for (const system of systems) columns.push(await errorsOf(system))

const all = columns.flat()
const summary = markdownGrid({
  head: ['threads', 'runs', 'median', 'nine in ten', 'worst', 'worst in hits, points'],
  rows: [
    ...THREADS.map((count) =>
      summaryRow(
        String(count),
        all.filter(({ threads }) => threads === count),
      ),
    ),
    summaryRow('all', all),
  ],
})
const detail = markdownGrid({
  head: ['workload', 'threads', ...systems],
  rows: Object.keys(WORKLOADS)
    .flatMap((name) => THREADS.map((threads) => [name, String(threads)]))
    .map((setting, row) => [
      ...setting,
      ...columns.map(
        (errors) => `${percent(errors[row].throughput)} (${percent(Math.abs(errors[row].hits))})`,
      ),
    ]),
})
const text = `With ${records.toLocaleString('en-US')} records, the error in throughput is:

${summary}

Each cell below gives it in percent, and in brackets the error in the DRAM hit ratio, in points.

${detail}
`
replaceBetween(PAGE, 'errors', text)
rmSync(FINISHED, { recursive: true })
