import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { describe, expect, test } from 'vitest'

const SETTING = '/sys/kernel/mm/transparent_hugepage/enabled'
const needsAsking = existsSync(SETTING) && readFileSync(SETTING, 'utf8').includes('[madvise]')

const TIER = fileURLToPath(new URL('../dist/index.js', import.meta.url))
const SIZES = { dram: '16MiB', nvm: '100MiB' }

const programFor = (options) => `
  globalThis.memory = require(${JSON.stringify(TIER)}).createMemory(${JSON.stringify(options)})
  process.stdout.write(require('node:fs').readFileSync('/proc/self/smaps'))`

/** The MiB that a program has asked huge pages for. */
function askedMiB(program, ...nodeFlags) {
  const smaps = execFileSync(process.execPath, [...nodeFlags, '--eval', program], {
    encoding: 'utf8',
    env: {},
  })
  expect(smaps).toContain('VmFlags')
  return [...smaps.matchAll(/^Size: +(\d+) kB.*?^VmFlags:(.*?)$/gms)]
    .filter(([, , flags]) => flags.includes(' hg'))
    .reduce((sum, [, kibibytes]) => sum + kibibytes / 1024, 0)
}

describe.skipIf(!needsAsking)('where Linux gives huge pages only on request', () => {
  test('a large arena asks for them, and a small one does not', () => {
    const asked = askedMiB(programFor(SIZES))
    expect(asked).toBeGreaterThan(95)
    expect(asked).toBeLessThanOrEqual(100)
  })

  test('a modelled memory does not', () => {
    expect(askedMiB(programFor({ ...SIZES, device: 'optane' }))).toBe(0)
  })

  test('a worker does not, since it may be terminated', () => {
    const program = `new (require('node:worker_threads').Worker)(${JSON.stringify(programFor(SIZES))}, { eval: true })`
    expect(askedMiB(program)).toBe(0)
  })

  test('a memory does without them if no addon can be loaded', () => {
    expect(askedMiB(programFor(SIZES), '--no-addons')).toBe(0)
  })
})
