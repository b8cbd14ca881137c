// One run of `hkv device validate`, which is long, serves every test here.
import { readFileSync } from 'node:fs'
import { errorsByDevice, measuredErrorsOf, type Validation } from '@hkv/probe'
import { validationToTable } from '@hkv/report/internal'
import { resolveDevice } from '@hkv/tier/internal'
import { beforeAll, expect, test, vi } from 'vitest'
import { workspace } from './hkv.js'

const { hkv } = workspace()
let validation: Validation

beforeAll(async () => {
  const { status, stdout } = await hkv('device validate --json')
  expect(status).toBe(0)
  validation = JSON.parse(stdout)
}, 240_000)

const sectionOf = (name) => validation.sections.find((section) => section.name === name)

test('it prints measured, modelled and error within 80 columns', () => {
  vi.stubEnv('COLUMNS', '80')
  const text = validationToTable(validation)
  expect(text).toMatch(/^optane +read\+fence +random +16 MiB +305 +\d+ +[+-][\d.]+%$/m)
  expect(Math.max(...text.split('\n').map((line) => line.length))).toBeLessThanOrEqual(80)
  expect(text).toMatch(/The model is within all \d+ limits\.\s*$/)
})

test.each(['stores', 'twins', 'tiered'])(
  'the manual gives the error of the section %s (npm run docs:model)',
  (name) => {
    const { count, medianError } = sectionOf(name)
    const text = readFileSync(new URL('../../../docs/trust.md', import.meta.url), 'utf8')
    expect(text).toContain(`| all | ${count} | ${(100 * medianError).toFixed(1)}% |`)
  },
)

test('whole stores hold their bars, and the device gives their error', () => {
  const section = sectionOf('stores')
  expect(section.bars.map(({ passed, count }) => [passed, count])).toEqual([
    [true, 19],
    [true, 20],
    [true, 5],
    [true, 6],
  ])
  expect(measuredErrorsOf(resolveDevice('optane'))).toContainEqual(errorsByDevice([section]).optane[0])
})

test("the model's gaps between layouts are those of a real CPU", () => {
  const rows = sectionOf('twins').rows.filter(({ gapError }) => gapError !== undefined)
  expect(rows).toHaveLength(30)
  expect(rows.filter(({ gapError }) => Math.abs(gapError) > 0.3)).toEqual([])
})
