import { existsSync, readFileSync, rmSync } from 'node:fs'
import { expect, test, vi } from 'vitest'
import { commandLine } from '../src/command-line.js'
import { mapSystem, modelledPart, workspace } from './hkv.js'

const { hkv, start, path, write } = workspace()
const read = (name) => readFileSync(path(name), 'utf8')
const SMALL = '--records 2000 --ops 4000'

test('the default systems run, and figures are the same with one job and with two', async () => {
  const all = await hkv(`bench --workload a ${SMALL} --json --jobs 2`)
  const two = await hkv(`bench --system hmcached,tarmac --workload a ${SMALL} --json --jobs 1`)
  const runs = modelledPart(all.stdout)
  expect(runs.map(({ system, status }) => `${system} ${status}`)).toEqual(
    ['hmcached', 'tarmac', 'fogcached', 'swapkv', 'hdnh', 'kiln', 'dram-only', 'dram-index', 'nvm-only'].map(
      (name) => `${name} ok`,
    ),
  )
  expect(modelledPart(two.stdout)).toEqual(runs.slice(0, 2))
  expect(all.stdout).not.toContain('null')
  for (const { modelled, reference, dramBudgetBytes, verified } of runs) {
    expect(verified.reads).toBeGreaterThan(3000)
    if (!reference) expect(modelled.dram.peakBytes).toBeLessThanOrEqual(dramBudgetBytes)
  }
})

test('it prints a table of 100 columns, and saves results and reports', async () => {
  const summary = { GITHUB_STEP_SUMMARY: path('step.md') }
  const { stdout, status } = await hkv(
    `bench --system dram-only,nvm-only --workload e --records 2000 --ops 200 --out out`,
    summary,
  )
  expect(status).toBe(0)
  expect(stdout).toMatch(/dram-only +[\d.]+ +100/)
  expect(stdout).toContain('ordered key index')
  expect(Math.max(...stdout.split('\n').map((line) => line.length))).toBeLessThanOrEqual(100)
  expect(JSON.parse(read('out/results.json')).runs).toHaveLength(2)
  expect(read('out/report.html')).toContain('<svg')
  expect(read('step.md')).toBe(read('out/summary.md'))
})

test('a cell that cannot run says why, and the others still run, here without their ceilings', async () => {
  const { stdout, status } = await hkv(
    `bench --system swapkv,dram-only --workload c ${SMALL} --dram 1KiB --no-own-ceiling --json`,
  )
  const [skipped, ran] = JSON.parse(stdout).runs
  expect([status, skipped.status, ran.status]).toEqual([0, 'skipped', 'ok'])
  expect(skipped.reason).toContain('DRAM')
  expect(ran.modelled).not.toHaveProperty('ownCeilingOpsPerSec')
})

test('a store that keeps a stale value fails the run', async () => {
  write(
    'stale.mjs',
    mapSystem('stale', 'const { set } = store; store.set = (k, v) => map.has(k.join()) || set(k, v)'),
  )
  const { stdout, stderr, status } = await hkv(`bench --system ./stale.mjs --workload a ${SMALL} --json`)
  expect(status).toBe(1)
  expect(JSON.parse(stdout).runs[0]).toMatchObject({ status: 'failed', verified: { wrong: 1 } })
  expect(stderr).toContain('did not have the value last written')
})

test('Ctrl-C keeps the finished runs, and --resume runs only the rest', async () => {
  write('hold', '')
  const fs = "const fs = process.getBuiltinModule('node:fs');"
  write('quick.mjs', mapSystem('quick', `${fs} fs.appendFileSync('starts', 'x')`))
  write(
    'slow.mjs',
    mapSystem(
      'slow',
      `${fs} while (fs.existsSync('hold')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50)`,
    ),
  )
  const line = `bench --system ./quick.mjs,./slow.mjs --workload c ${SMALL} --jobs 2 --out kept`
  const { child, ended } = start(line)
  await vi.waitUntil(() => existsSync(path('kept/results.json')), 100_000)
  child.kill('SIGINT')
  expect((await ended).status).toBe(130)
  expect(JSON.parse(read('kept/results.json'))).toMatchObject({ plannedRuns: 2, runs: [{ system: 'quick' }] })

  rmSync(path('hold'))
  const starts = read('starts')
  expect((await hkv(`${line} --resume`)).status).toBe(0)
  expect(JSON.parse(read('kept/results.json')).runs.map(({ status }) => status)).toEqual(['ok', 'ok'])
  expect(read('starts')).toBe(starts)

  const narrower = await hkv(`${line.replace(',./slow.mjs', '')} --resume`)
  expect(narrower.stderr).toContain('earlier-results-1.json')
  expect(JSON.parse(read('kept/earlier-results-1.json')).runs).toHaveLength(2)
})

test('a reader that leaves early changes neither the exit code nor the saved files', async () => {
  write('empty.mjs', mapSystem('empty', 'store.set = () => {}'))
  const bench = start(`bench --system ./empty.mjs --workload c ${SMALL} --out piped`)
  const dump = start('workload dump --workload c --ops 1e9')
  for (const { child } of [bench, dump]) child.stdout.destroy()
  expect([(await bench.ended).status, (await dump.ended).status]).toEqual([1, 0])
  expect(existsSync(path('piped/report.html'))).toBe(true)
})

test.each([
  ['bench --system hmcache', /hmcache.*hmcached, tarmac/s],
  ['bench --workload z --json', /hotspot/],
  ['bench --set hmcached.queue=3', /queues/],
  ['bench --dram lots', /--dram/],
  ['bench --dram 10%,25', /^Error: --dram 25 .* Write 25% .* or 25MiB.*\n$/],
  ['bench --dram 0.25', /Write 25% /],
  ['serve --port 0 --nvm 2', /Write 2GiB/],
  ['bench --workload a --records 1e8 -p fieldlength=50000', /memory|limit/],
  ['bench --resume', /--out/],
  ['bench --sytem x --json', /--sytem/],
  ['advise --workload a --target soon', /90%/],
  ['reproduce nothing', /hmcached/],
  ['bunch', /no command "bunch"/],
])('hkv %s exits with 2 and names the fix', async (line, message) => {
  const { stderr, status } = await hkv(line)
  expect(status).toBe(2)
  expect(stderr).toMatch(message)
  expect(stderr).not.toMatch(/^\s+at /m)
})

test('hkv list shows systems with their options, workloads and devices', async () => {
  const { stdout } = await hkv('list')
  expect(stdout).toContain('kiln.expectedRecords')
  expect(stdout).not.toContain('kiln.ageing')
  for (const name of ['hmcached', 'queues', 'hotspot', 'optane']) expect(stdout).toContain(name)
})

test('hkv list NAME shows one system', async () => {
  const { stdout } = await hkv('list tarmac')
  expect(stdout).toContain('tarmac.writeBack')
  expect(stdout).not.toContain('hmcached')
})

test('the recorded command leaves out what changes no result, and quotes the rest', () => {
  const argv = ['--queue', 'redis://:secret@host', '--jobs=2', '--json', '--workload', "it's"]
  expect(commandLine('bench', argv)).toBe("hkv bench --workload 'it'\\''s'")
})
