import { readFileSync } from 'node:fs'
import { beforeAll, expect, it } from 'vitest'
import { workspace } from './hkv.js'

const { hkv, path, write } = workspace()

async function bench(name, nvm = {}) {
  write('device.json', JSON.stringify({ extends: 'optane', name: 'mine', nvm }))
  const { stdout, stderr, status } = await hkv(
    'bench --system nvm-only --workload b --records 2000 --ops 2000 --device device.json --jobs 1 --no-own-ceiling --json',
  )
  expect(status, stderr).toBe(0)
  write(name, stdout)
}

beforeAll(() => bench('base.json'))

it('exits 0 on a rerun, even at a threshold of 0', async () => {
  await bench('again.json')
  const { stdout, status } = await hkv('compare base.json again.json --threshold 0')
  expect(status).toBe(0)
  expect(stdout).toContain('No regression at a threshold of 0%. 1 cell compared')
})

it('exits 3 when the device is 10% slower under the same name, and 0 the other way', async () => {
  const { nvm } = JSON.parse(readFileSync(path('base.json'), 'utf8')).runs[0].setup.device
  const times = Object.entries(nvm).filter(([name]) => /(Latency|Service)Ns$/.test(name))
  await bench('slower.json', Object.fromEntries(times.map(([name, ns]) => [name, 1.1 * ns])))

  const table = await hkv('compare base.json slower.json')
  expect(table.status).toBe(3)
  expect(table.stdout).toMatch(/device\.nvm\.readLatencyNs.*Worse:.*throughput/s)
  const json = await hkv('compare base.json slower.json --json')
  expect([json.status, JSON.parse(json.stdout).regressed]).toEqual([3, true])
  expect((await hkv('compare slower.json base.json')).status).toBe(0)
})

it('exits 2 on an unclear threshold', async () => {
  const { stderr, status } = await hkv('compare base.json base.json --threshold 2')
  expect(status).toBe(2)
  expect(stderr).toContain('such as 2%')
})
