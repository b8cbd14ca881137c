import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterAll, expect, it } from 'vitest'

const BIN = fileURLToPath(new URL('../bin/run.js', import.meta.url))
const folder = mkdtempSync(join(tmpdir(), 'hkv-cli-traces-'))
afterAll(() => rmSync(folder, { recursive: true }))

const rows = Array.from({ length: 2000 }, (_, time) => `${time},k${time % 500},4,1000,1,set,10\n`)
writeFileSync(join(folder, 't.csv'), rows.join(''))

function hkv(command) {
  const words = `${command} --trace t.csv --sample 50% --no-expiry`.split(' ')
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...words], {
    cwd: folder,
    encoding: 'utf8',
  })
  expect(stderr).toMatch(/^Trace "t.csv": twitter \(key=2, op=6, size=4\); a 50% sample of 2,000 requests/m)
  expect(status).toBe(0)
  return stdout
}

it('every command takes the trace flags alike, and says how it read the trace', () => {
  const { requests, dataBytes, sampleShare } = JSON.parse(hkv('workload stats --json'))
  expect(hkv('workload dump').trimEnd().split('\n')).toHaveLength(requests + 1)
  const [run] = JSON.parse(hkv('bench --system nvm-only --jobs 1 --json')).runs
  expect(run).toMatchObject({ ops: requests, dataBytes, sampleShare })
  const advice = JSON.parse(hkv('advise --system dram-only --jobs 1 --json'))
  expect(advice.dataBytes / 502_000).toBeCloseTo(1, 0.5)
  expect(advice.allDram.dramBytes).toBeGreaterThan(advice.dataBytes)
})

it('an LRU cache too small for the sample gets a warning', () => {
  const warningsFor = (sizes) => {
    const words = `workload stats --trace t.csv --sample 50% --lru ${sizes}`.split(' ')
    return spawnSync(process.execPath, [BIN, ...words], { cwd: folder, encoding: 'utf8' }).stderr
  }
  expect(warningsFor('10,150,400')).toMatch(
    /LRU cache of 10 or 150 objects.*Raise --sample, or give --lru 200/s,
  )
  expect(warningsFor('200')).not.toMatch(/LRU/)
})

it('what was capped or dropped is in the saved results and the reports', () => {
  writeFileSync(join(folder, 'odd.csv'), 'Exported on Monday\nop,key,size\nset,a,9000000\nget,a,9000000\n')
  for (const command of ['bench', 'advise']) {
    const words = `${command} --trace odd.csv --system dram-only --jobs 1 --out ${command}`.split(' ')
    expect(spawnSync(process.execPath, [BIN, ...words], { cwd: folder }).status).toBe(0)
    for (const name of [command === 'bench' ? 'results.json' : 'advice.json', 'summary.md', 'report.html']) {
      const saved = readFileSync(join(folder, command, name), 'utf8')
      expect(saved, `${command} ${name}`).toContain('2 values capped')
      expect(saved, `${command} ${name}`).toContain('1 line above the first row left out')
    }
  }
})
