// Remakes the tables of errors in docs/trust.md, and prints each run's error. Usage: npm run docs:miniature [-- JOBS]
// It takes half an hour of CPU time, so an interrupted run goes on from the last system that it finished.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { checkMiniature } from '../packages/bench/dist/internal.js'
import { markdownGrid } from '../packages/report/dist/internal.js'
import { replaceBetween } from './marks.js'

const PAGE = new URL('../docs/trust.md', import.meta.url)
const FINISHED = new URL('../out/miniature/', import.meta.url)
const [jobs] = process.argv.slice(2).map(Number)
const DESIGNS = ['tarmac', 'swapkv', 'hdnh', 'hmcached', 'fogcached', 'kiln']
const SYSTEMS = [...DESIGNS, 'dram-only', 'dram-index', 'nvm-only', 'oracle', 'memory-mode']
const plainZipf = { requestdistribution: 'zipf' }

/** By the mark that each one's tables stand at. */
const CHECKS = {
  'full-size': {
    largeRecords: 200_000,
    records: [8000],
    threads: [4, 32],
    workloads: {
      'A, zipfian': { workload: 'a' },
      'B, zipf': { workload: 'b', properties: plainZipf },
      D: { workload: 'd' },
      hotspot: { workload: 'hotspot' },
      dynamic: { workload: 'dynamic' },
    },
  },
  'default-size': {
    scaleTo: '64GiB',
    largeRecords: 160_000,
    records: [10_000, 40_000],
    threads: [8],
    workloads: {
      A: { workload: 'a' },
      B: { workload: 'b' },
      'F, 400 B': { workload: 'f', properties: { fieldcount: '1', fieldlength: '400' } },
    },
  },
}

/** One system's errors, in the order of `settingsOf`. */
async function errorsOf(mark, system) {
  const file = new URL(`${mark}-${system}.json`, FINISHED)
  if (existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'))
  console.error(`Checking ${system} at ${mark}`)
  const check = { ...CHECKS[mark], systems: [system], workloads: Object.values(CHECKS[mark].workloads) }
  const errors = (await checkMiniature(check, { jobs })).map(({ throughput, hits }) => ({ throughput, hits }))
  mkdirSync(FINISHED, { recursive: true })
  writeFileSync(file, JSON.stringify(errors))
  return errors
}

const settingsOf = (check) =>
  check.records.flatMap((records) =>
    Object.keys(check.workloads).flatMap((workload) =>
      check.threads.map((threads) => ({ records, workload, threads })),
    ),
  )

const percent = (share) => (100 * share).toFixed(1)
const sizeCells = ({ records, threads }) => [records.toLocaleString('en-US'), String(threads)]

function percentileOf(errors, figure, share) {
  const sorted = errors.map((error) => Math.abs(error[figure])).sort((a, b) => a - b)
  return percent(sorted[Math.ceil(share * sorted.length) - 1])
}

function summaryOf(check, rows) {
  const sizes = check.records.flatMap((records) => check.threads.map((threads) => ({ records, threads })))
  return markdownGrid({
    head: ['records', 'threads', 'runs', 'median', 'nine in ten', 'worst', 'worst in hits, points'],
    rows: sizes.map((size) => {
      const errors = rows
        .filter(({ records, threads }) => records === size.records && threads === size.threads)
        .flatMap((row) => row.errors)
      const throughputs = [0.5, 0.9, 1].map((share) => `${percentileOf(errors, 'throughput', share)}%`)
      return [...sizeCells(size), String(errors.length), ...throughputs, percentileOf(errors, 'hits', 1)]
    }),
  })
}

const detailOf = (rows) =>
  markdownGrid({
    head: ['workload', 'records', 'threads', ...SYSTEMS],
    rows: rows.map((row) => [
      row.workload,
      ...sizeCells(row),
      ...row.errors.map(({ throughput, hits }) => `${percent(throughput)} (${percent(Math.abs(hits))})`),
    ]),
  })

for (const [mark, check] of Object.entries(CHECKS)) {
  const columns = []
  for (const system of SYSTEMS) columns.push(await errorsOf(mark, system))
  const rows = settingsOf(check).map((setting, row) => ({
    ...setting,
    errors: columns.map((errors) => errors[row]),
  }))
  replaceBetween(PAGE, mark, `${summaryOf(check, rows)}\n`)
  console.log(`${mark}: errors in throughput (%), and in DRAM hits (points)\n\n${detailOf(rows)}\n`)
}
rmSync(FINISHED, { recursive: true })
