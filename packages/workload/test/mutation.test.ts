// Whatever is done to a file, reading it gives a sound workload or an InputError.
import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { InputError } from '@hkv/text'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { openWorkload, resolveWorkload } from '../src/index.js'
import { collect, save } from './support.js'
import { SAMPLES, SQUARES_ZST } from './trace-samples.js'

const RUNS = Number(process.env.HKV_MUTATIONS ?? 100)
const PIECES = [
  ...'",;:=\\\n\r\t\0 -.09[]{}&*!#%',
  '1e9',
  '99999999999',
  '\ufeff',
  '__proto__',
  'null',
  '\\u',
  '&a [*a]',
]

const edit = fc.record({
  at: fc.noBias(fc.nat()),
  removed: fc.constantFrom(0, 0, 1, 1, 3, 20, 1e6),
  added: fc.oneof(fc.constantFrom('', ...PIECES), fc.uint8Array({ maxLength: 2 })),
})

const mutate = (content, edits) =>
  edits.reduce((bytes, { at, removed, added }) => {
    const start = at % (bytes.length + 1)
    return Buffer.concat([bytes.subarray(0, start), Buffer.from(added), bytes.subarray(start + removed)])
  }, Buffer.from(content))

async function expectSoundOrRefused(request) {
  const resolved = await resolveWorkload(request).catch((error) => {
    if (!(error instanceof InputError)) throw error
    expect(error.message).not.toMatch(/undefined|NaN|<field>|\[object/)
  })
  if (!resolved) return
  const { spec, info } = resolved
  const workload = await openWorkload(JSON.parse(JSON.stringify(spec)), 1)
  expect(JSON.parse(JSON.stringify(workload.info))).toEqual(info)
  const requests = await collect(workload)
  expect(requests).toHaveLength(info.ops)
  const isSound = ({ op, id, key, size }) =>
    id >= 0 &&
    id < info.keyCount &&
    key.length > 0 &&
    key.length <= info.maxKeyBytes &&
    size >= 0 &&
    (['read', 'scan', 'delete'].includes(op) || size <= info.maxValueBytes)
  expect(requests.filter((request) => !isSound(request))).toEqual([])
}

const builtIn = (file) =>
  readFileSync(new URL(`../../../workloads/${file}`, import.meta.url), 'utf8').replace(/^#.*\n/gm, '')
const asTrace = (bytes) => ({ trace: save('trace', bytes), ops: 25_000 })
const asWorkload = (name) => (bytes) => ({ workload: save(name, bytes), ops: 100 })
const withHistogram = (bytes) => ({
  workload: 'a',
  ops: 100,
  properties: { fieldlengthdistribution: 'histogram', fieldlengthhistogram: save('histogram', bytes) },
})
const TIMED =
  'time,op,key,size,ttl\n0,set,a,9,5\n1,get,b,-1,\n2,incr,a,3,0\n7.5,get,a,3,0\n8,set,b,4,1\n9,del,b,,\n'
const json = JSON.stringify({
  version: 1,
  dataSets: [{ records: 9, valueSize: { distribution: 'pareto', shape: 0.2, scale: 25, max: 99 } }],
  phases: [
    { ops: 9, mix: { scan: 1, delete: 1, readAbsent: 1 }, distribution: 'zipfian', hotSet: { drift: 1 } },
  ],
})

it.each([
  ...Object.entries(SAMPLES).map(([format, { content }]) => [format, content, asTrace]),
  ['TTLs', TIMED, asTrace],
  ['TTLs, filled on a miss', TIMED, (bytes) => ({ ...asTrace(bytes), fillOnMiss: true })],
  ['TTLs, sampled', TIMED + TIMED.slice(21).repeat(9), (bytes) => ({ ...asTrace(bytes), sample: '50%' })],
  ['chosen columns', TIMED, (bytes) => ({ ...asTrace(bytes), traceColumns: 'key=2,key=3,size=4' })],
  ['commented header', '# time, object, size\n0, 9, 120\n# note\n1, 8, 340\n', asTrace],
  ['BasicDB banner', '***** properties *****\n"fieldlength"="8"\nREAD t a [ <all fields>]\n', asTrace],
  ['gzip', gzipSync(SAMPLES.hkv.content), asTrace],
  ['zstd', readFileSync(SQUARES_ZST), asTrace],
  ['properties', builtIn('e.properties'), asWorkload('w.properties')],
  ['histogram', 'BlockSize\t10\n0\t5\n1\t2\n2\t9\n', withHistogram],
  ['YAML', builtIn('dynamic.yaml'), asWorkload('w.yaml')],
  ['JSON', json, asWorkload('w.json')],
  ['pasted JSON', `\`\`\`json\n// a\n${json} /* b */\n\`\`\`\n`, asWorkload('w.json')],
])('mutated %s', async (_, content, requestFor) => {
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) =>
    expectSoundOrRefused(requestFor(mutate(content, edits))),
  )
  await fc.assert(property, { seed: 1, numRuns: RUNS })
})
