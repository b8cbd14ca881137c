// As built, because these make millions of accesses.
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { listDevices, resolveDevice } from '@hkv/tier/internal'
import { describe, expect, test } from 'vitest'
import { errorsByDevice, measuredErrorsOf, runProbe, validateCxl, validateOptane } from '../dist/index.js'
import { validateCurves } from '../dist/validate-curves.js'

const probe = (settings) =>
  runProbe({ device: 'optane', op: 'read', pattern: 'random', sizeBytes: 256, threads: 1, ...settings })
const bandwidth = (settings) => probe(settings).bandwidthGiBps
const unversioned = (name) =>
  fileURLToPath(new URL(`fixtures/unversioned-devices/${name}.json`, import.meta.url))
const ONE_DIMM_GIBPS = { read: 6.6, ntstore: 2.2 }

describe('against hardware', () => {
  const validation = validateOptane()
  const cxl = validateCxl()
  const curves = validateCurves()

  test('the median error is at most 8%, and nine rows in ten are within 25%', () => {
    const errors = validation.rows.map(({ modelled, measured }) => Math.abs(modelled / measured - 1))
    expect(errors.length).toBeGreaterThan(100)
    expect(errors.filter((error) => error <= 0.08).length).toBeGreaterThan(errors.length / 2)
    expect(errors.filter((error) => error <= 0.25).length).toBeGreaterThanOrEqual(0.9 * errors.length)
    expect(validation.passed).toBe(true)
  })

  test('a wrong model fails, whether it is a little wrong everywhere or far wrong in places', () => {
    const [row] = validation.rows
    const validate = (...errors) =>
      validateOptane(errors.map((error) => ({ ...row, measured: row.modelled / (1 + error) })))
    expect(validate(0.07, -0.1, 0.2)).toMatchObject({ passed: false, medianError: expect.closeTo(0.1) })
    expect(validate(0, 0, 0, -0.3)).toMatchObject({ passed: false, shareWithin25Percent: 0.75 })
  })

  test.each(['mixed traffic', 'mixed traffic, held out', 'loaded latency', 'loaded latency, held out'])(
    "CXL's median error is at most 10% on %s",
    (name) =>
      expect(cxl.experiments.find(({ experiment }) => experiment === name).medianError).toBeLessThan(0.1),
  )

  test('good bandwidths do not hide a wrong loaded latency', () => {
    const rowOf = (name) => cxl.rows.find(({ experiment }) => experiment === name)
    const [mixed, loaded] = [rowOf('mixed traffic'), rowOf('loaded latency')]
    expect(validateCxl([mixed, mixed, loaded]).passed).toBe(true)
    expect(validateCxl([mixed, mixed, { ...loaded, measured: 2 * loaded.measured }]).passed).toBe(false)
  })

  test('a card described from a few figures predicts its others, and may be three times as slow under load', () => {
    expect(curves.bars).toMatchObject([{ passed: true, count: 74 }])
    const latencyNs = (threads) =>
      curves.rows.find(
        ({ setting, unit }) => setting === `CXL, reads, ${threads} threads, flat out` && unit === 'ns',
      ).modelled
    expect(latencyNs(8) / latencyNs(4)).toBeGreaterThan(1.25)
    expect(latencyNs(16) / latencyNs(4)).toBeGreaterThan(2.4)
  })

  test.each([validation, cxl, curves])(
    'the manual and the devices give the present error on $title (npm run docs:model)',
    (section) => {
      const page = readFileSync(new URL('../../../docs/trust.md', import.meta.url), 'utf8')
      expect(page).toContain(`| all | ${section.count} | ${(100 * section.medianError).toFixed(1)}% |`)
      for (const [name, [error]] of Object.entries(errorsByDevice([section])).filter(
        ([name]) => name !== 'imported',
      ))
        expect(measuredErrorsOf(listDevices().find((device) => device.name === name))).toContainEqual(error)
    },
  )
})

describe('mechanisms', () => {
  test.each([0, 0.5, 1])('readers that store %d of what they touch keep to a limit', (storedShare) => {
    const readersLoad = { storedShare, limitGiBps: 5 }
    const { background } = probe({ device: 'cxl', pattern: 'chase', readers: 4, readersLoad })
    expect(background.readGiBps).toBeCloseTo(5, 1)
  })

  test.each(['read', 'ntstore'])('a random 64 B %s costs a whole 256 B media line', (op) => {
    const at = (sizeBytes) => probe({ op, sizeBytes, dimms: 1, threads: 3, fence: op !== 'read' })
    expect(at(64).bandwidthGiBps / at(256).bandwidthGiBps).toBeCloseTo(0.25, 1)
    expect(at(64).writeAmplification).toBeCloseTo(op === 'read' ? 0 : 4, 1)
  })

  test('sequential 64 B writes combine, unless they are left to the CPU cache', () => {
    const amplification = (op) => probe({ op, sizeBytes: 64, pattern: 'seq' }).writeAmplification
    expect(['ntstore', 'clwb', 'store'].map(amplification)).toEqual(
      [1, 1, 4].map((x) => expect.closeTo(x, 1)),
    )
  })

  test.each([
    { op: 'read', pattern: 'chase' },
    { op: 'read', pattern: 'seq' },
    { op: 'read', pattern: 'seq', tier: 'dram' },
    { op: 'ntstore', fence: true },
    { op: 'clwb', fence: true },
  ])('below saturation, two threads give twice one: %o', (settings) => {
    expect(bandwidth({ ...settings, threads: 2 }) / bandwidth(settings)).toBeCloseTo(2, 1)
  })

  test.each(['read', 'ntstore'])(
    '%s bandwidth saturates at what the DIMMs serve, writes at a third of reads',
    (op) => {
      for (const dimms of [1, 2, 4]) {
        const share =
          bandwidth({ op, dimms, threads: op === 'read' ? 4 * dimms : dimms + 1 }) /
          dimms /
          ONE_DIMM_GIBPS[op]
        expect(share).toBeGreaterThan(0.88)
        expect(share).toBeLessThan(1.02)
      }
    },
  )

  test("waiting threads split each other's writes, more with each thread, unless they fence", () => {
    const at = (threads, fence) => probe({ op: 'ntstore', dimms: 1, threads, fence }).writeAmplification
    const curve = [3, 5, 7, 10, 14, 20, 32].map((threads) => at(threads, false))
    for (let i = 1; i < curve.length; i++) {
      expect(curve[i] / curve[i - 1]).toBeGreaterThan(1.05)
      expect(curve[i] / curve[i - 1]).toBeLessThan(1.35)
    }
    expect(at(20, true)).toBeCloseTo(1)
  })

  test('threads that do not wait do no harm, however many', () => {
    const device = { extends: 'optane', cpu: { nonTemporalLineNs: 2000 } }
    expect(probe({ device, op: 'ntstore', dimms: 1, threads: 24 }).writeAmplification).toBeCloseTo(1)
  })

  test('accesses of one stripe queue at one DIMM, so bandwidth dips at 4 KiB', () => {
    const [small, stripe, large] = [256, 4096, 65_536].map((sizeBytes) =>
      bandwidth({ op: 'ntstore', threads: 4, sizeBytes }),
    )
    expect(stripe).toBeLessThan(0.85 * Math.min(small, large))
  })

  test("hits in a DIMM's buffer are limited by its channel", () => {
    expect(bandwidth({ dimms: 1, threads: 24, workingSetBytes: 8192 })).toBeLessThan(17)
  })
})

test("pcm reads in 300 ns and writes in 1000, and no line's delay overlaps another's", () => {
  const timeNs = (settings) => probe({ device: 'pcm', ...settings }).meanLatencyNs
  expect(timeNs({ pattern: 'chase', sizeBytes: 64 })).toBeCloseTo(300)
  expect(timeNs({ op: 'ntstore', fence: true, sizeBytes: 64 }) / 1000).toBeCloseTo(1, 1)
  for (const [op, delayNs] of Object.entries({ read: 224, ntstore: 924 }))
    expect(timeNs({ op, sizeBytes: 1024 }) - timeNs({ op, sizeBytes: 1024, tier: 'dram' })).toBeCloseTo(
      16 * delayNs,
      0,
    )
})

test('readers and writers on Optane move what the same threads would as the probe', () => {
  const { background } = probe({ pattern: 'chase', sizeBytes: 64, readers: 4 })
  expect(background.readGiBps / bandwidth({ pattern: 'seq', threads: 4 })).toBeCloseTo(1, 1)
  expect(background.writeGiBps).toBe(0)
})

test('a probe gives the same figures every time', () => {
  const settings = { op: 'clwb', threads: 12, sizeBytes: 1000 }
  expect(probe(settings)).toEqual(probe(settings))
})

// Whole files are what `hkv device show --json` printed before the format had a version. Never remake them.
test.each([
  ['optane', 371.4, 157.4],
  ['cxl', 255, 91],
  ['pcm', 300, 1014],
])('a whole, unversioned file of %s gives the figures that it did', (name, readNs, writeNs) => {
  const device = unversioned(name)
  expect(resolveDevice(device)).toEqual(JSON.parse(readFileSync(device, 'utf8')))
  expect(probe({ device, pattern: 'chase', sizeBytes: 64 }).meanLatencyNs).toBeCloseTo(readNs, 0)
  expect(probe({ device, op: 'ntstore', fence: true, sizeBytes: 64 }).meanLatencyNs).toBeCloseTo(writeNs, 0)
})

test.each([
  ['extends-cxl', 400],
  ['extends-pcm', 500],
])('the unversioned %s.json keeps the latency that it asks for', (name, readNs) => {
  const { meanLatencyNs } = probe({ device: unversioned(name), pattern: 'chase', sizeBytes: 64 })
  expect(meanLatencyNs / readNs).toBeCloseTo(1, 1)
})

// What `hkv device show --json` and `hkv device import` wrote in release 0.2. Never remake them.
test.each([
  ['optane', 371.4, 157.4],
  ['cxl', 225.2, 79.1],
  ['pcm', 300, 1015],
  ['imported', 268.5, 79.1],
])('%s.json of version 1 opens whole, and gives the figures that it did', (name, readNs, writeNs) => {
  const device = fileURLToPath(new URL(`fixtures/v1-devices/${name}.json`, import.meta.url))
  const { version, ...written } = JSON.parse(readFileSync(device, 'utf8'))
  expect(version).toBe(1)
  expect(resolveDevice(device)).toEqual({ name, ...written })
  expect(probe({ device, pattern: 'chase', sizeBytes: 64 }).meanLatencyNs).toBeCloseTo(readNs, 0)
  expect(probe({ device, op: 'ntstore', fence: true, sizeBytes: 64 }).meanLatencyNs).toBeCloseTo(writeNs, 0)
})
