import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { workspace } from './hkv.js'

const { hkv, write } = workspace()
const fixture = (path) => fileURLToPath(new URL(path, import.meta.url))
const RUN = '--workload c --records 2000 --ops 4000 --jobs 1 --no-own-ceiling --json'

test('probe prints its three figures as JSON, or as text', async () => {
  const line =
    'device probe --device optane --dimms 1 --op ntstore --fence --pattern random --size 64 --threads 4 --working-set 1GiB'
  expect(JSON.parse((await hkv(`${line} --json`)).stdout)).toEqual({
    bandwidthGiBps: expect.closeTo(0.55, 1),
    meanLatencyNs: expect.closeTo(430, -1),
    writeAmplification: expect.closeTo(4),
  })
  expect((await hkv(line)).stdout).toMatch(/^Write amplification +4\.00$/m)
})

test('probe reports what its readers and writers moved', async () => {
  const line = 'device probe --device cxl --pattern chase --readers 8 --writers 8'
  expect(JSON.parse((await hkv(`${line} --json`)).stdout).background).toEqual({
    readGiBps: expect.closeTo(22, 0),
    writeGiBps: expect.closeTo(15, 0),
  })
  expect((await hkv(line)).stdout).toMatch(/^Writers +15\.\d GiB\/s$/m)
})

test.each([
  ['--readers 200 --writers 100', '301 threads with its readers and writers, above the limit of 256'],
  ['--size 0', 'access size is 0 B'],
  ['--size 4096 --working-set 1KiB', 'must hold an access of 4 KiB'],
  ['--dimms 1000', '--dimms is "1000", above the limit of 64'],
  ['--device optan', 'Did you mean optane?'],
])('probe refuses %s', async (flags, message) => {
  expect(await hkv(`device probe ${flags}`)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  })
})

test('show gives each parameter with its source', async () => {
  expect((await hkv('device show pcm')).stdout).toMatch(/^nvm\.writeLatencyNs +1,000 +.*HMCached/m)
})

test('compare catches a device that was made slower under the same name', async () => {
  const device = JSON.parse((await hkv('device show --json')).stdout)
  device.nvm.readLatencyNs *= 1.1
  write('slow.json', JSON.stringify(device))
  write('base.json', (await hkv(`bench --system nvm-only ${RUN}`)).stdout)
  write('new.json', (await hkv(`bench --system nvm-only --device slow.json ${RUN}`)).stdout)
  expect((await hkv('compare base.json new.json --threshold 2%')).status).toBe(3)
})

test("a report on cxl quotes the device's error, and says that HDNH's data would not survive", async () => {
  write('cxl.json', (await hkv(`bench --system hdnh --device cxl ${RUN}`)).stdout)
  for (const format of ['table', 'markdown', 'html']) {
    const text = (await hkv(`report cxl.json --format ${format}`)).stdout.replaceAll('\n', ' ')
    expect(text).toContain('cxl is volatile')
    expect(text).toMatch(/cxl has a median error of [\d.]+% on \d+ CXL microbenchmarks/)
  }
})

test("results from the first, unmeasured cxl do not borrow this one's error, and their device still runs", async () => {
  const path = fixture('fixtures/first-cxl-results.json')
  expect((await hkv(['report', path, '--format', 'markdown'])).stdout).toContain(
    'error of cxl against real hardware is unknown',
  )
  write('first.json', JSON.stringify(JSON.parse(readFileSync(path, 'utf8')).runs[0].setup.device))
  expect((await hkv('device probe --device first.json --pattern chase')).stdout).toMatch(
    /Mean latency +255 ns/,
  )
})

test('import makes a file that --device takes, and says what it assumed', async () => {
  const mlc = fixture('../../../packages/probe/test/fixtures/mlc/two-sockets-and-a-card.txt')
  const { stdout, stderr } = await hkv(['device', 'import', mlc])
  expect(stderr).toContain('Assumed:\n- Node 2 is the slower tier')
  write('mine.json', stdout)
  expect((await hkv('device probe --device mine.json --pattern chase')).stdout).toMatch(
    /Mean latency +26[89] ns/,
  )
})
