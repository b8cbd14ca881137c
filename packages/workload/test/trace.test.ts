import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { openWorkload, resolveWorkload } from '../src/index.js'
import { formatTraceRow, TRACE_HEADER } from '../src/internal.js'
import {
  asRows,
  collect,
  dumpOf,
  open,
  refusal,
  requestsOf,
  rowsOf,
  SAVED_AS,
  save,
  statsOf,
  traceOf,
} from './support.js'
import { oracleRecords, SAMPLES, SQUARES_ZST } from './trace-samples.js'

async function loadedBy(request) {
  const workload = await open(request)
  return asRows(await collect(workload, workload.load()))
}

describe.each(Object.entries(SAMPLES))('the format %s', (format, { content, rows }) => {
  it('is detected, and can be named', async () => {
    expect((await resolveWorkload(traceOf(content))).spec.format).toBe(format)
    expect(await rowsOf(traceOf(content))).toEqual(rows)
    expect(await rowsOf(traceOf(gzipSync(content), { traceFormat: format.toUpperCase() }))).toEqual(rows)
  })

  it.each(typeof content === 'string' ? Object.entries(SAVED_AS) : [])(
    'reads the same with %s',
    async (_, change) => {
      expect(await rowsOf(traceOf(change(content)))).toEqual(rows)
    },
  )
})

describe('a CSV', () => {
  it.each(
    Object.entries({
      semicolons: (text) => text.replaceAll(',', ';'),
      tabs: (text) => text.replaceAll(',', '\t'),
      'aligned columns': (text) => text.replaceAll(',', '   '),
      'spaces after commas': (text) => text.replaceAll(',', ' , '),
      'a title': (text) => `Our key trace\nExported on Monday,,\n,,\n${text}`,
      'quotes everywhere': (text) => text.replace(/[^,\n]+/g, '"$&"'),
      capitals: (text) => text.replace(/^\w+|key|size/gm, (word) => word.toUpperCase()),
      'empty last columns': (text) => text.replaceAll('\n', ',,\n'),
      'written sizes': (text) => text.replace('2000', '2 kB').replace('100', '1e2'),
      'no header': (text) => text.replace(TRACE_HEADER, ''),
      'a repeated header': (text) => text.replace('scan', `${TRACE_HEADER}scan`),
    }),
  )('reads the same with %s', async (_, change) => {
    expect(await rowsOf(traceOf(change(SAMPLES.hkv.content)))).toEqual(SAMPLES.hkv.rows)
  })

  it.each([
    ['who,verb,len\nx,get,5\n', 'key=Who,op=verb,size=len'],
    ['who,verb,len\nx,get,5\n', 'key=1,op=2,size=3'],
    ['x,get,5\n', 'key=1,size=3'],
    ['key,op,size\nx,fetch,5\n', 'op=none'],
  ])('%j takes the columns %s', async (content, traceColumns) => {
    expect(await rowsOf(traceOf(content, { traceColumns }))).toEqual(['read x 5'])
  })

  it.each([
    ['', /is empty/],
    ['op,key,size\n', /is empty/],
    ['op,key,size\nread,a,1\nfetch,a,1', /line 3: unknown operation "fetch"/],
    ['op,key,size\r\nread,a,1\r\n\r\nrea', /line 4.*at least 2/],
    ['op,key,size\nread,a,b,1', /line 2.*4 cells.*quotes/],
    ['op,key,size\nread,"a,1', /line 2: a quoted cell/],
    ['op,key,size\nread,,1', /line 2: the key is empty/],
    ['op,key,size\ninsert,a,-1', /line 2: the size is "-1"/],
    ['op;key;size\ninsert;a;1.000', /line 2.*thousands or a fraction/],
    ['op,key,size\nscan,a,0', /line 2: the scan's length/],
    ['op,key,key\nread,a,b', /line 1: two columns are named "key"/],
    ['key,op,size,op_count\na,GET,1,0', /line 2: the count/],
    ['key,op,size,op_count\na,GET,1,9999999999', /line 2: the count.*limit/],
    ['0,a,1,5,1,fetch,0\n0,a,1,5,1,get,0', /line 1: unknown operation/],
    ['1,5,1,get,0\n0,a,1,5,1,get,0\n0,a,1,5,1,get,0', /line 1.*5 cells/],
    ['1,a\n2,b\n3,key\n4,c', /line 1.*--trace-columns/],
    ['who,when\nx,1', /line 1.*--trace-columns/],
    ['My keys\na\nb', /line 1.*--trace-format keys/],
    ['READ usertable a [ <all fields>]\nREAD usertable b [ <al', /line 2.*not a whole BasicDB line/],
    ['PK\x03\x04\0\0', /gzip and zstd/],
  ])('%j is refused', async (content, message) => {
    expect(await refusal(traceOf(content))).toMatch(message)
  })

  it('marks an absent key by -1 in any spelling', async () => {
    expect(await loadedBy(traceOf('op,key,size\nread,a,-1.0\nread,b,-1E+00\nread,c,1.0'))).toEqual([
      'insert c 1',
    ])
  })

  it('gets a warning if its operations are in a column of another name', async () => {
    const warningsOf = async (traceColumns) =>
      (await resolveWorkload(traceOf('key,verb,size\nx,set,28\n', { traceColumns }))).warnings
    expect((await warningsOf(undefined)).join()).toMatch(/taken as a read.*op=2/)
    expect(await warningsOf('op=2')).toEqual([])
    expect(await warningsOf('op=none')).toEqual([])
  })

  it('is refused past the limits, or without the columns named', async () => {
    expect(await refusal(traceOf(`a\n${'k'.repeat(251)}`))).toMatch(/line 2.*limit of 250 bytes/)
    expect(await refusal(traceOf(gzipSync(`a\n${'k'.repeat(2 ** 21)}`)))).toMatch(/line 2.*limit of 1 MiB/)
    expect(await refusal(traceOf('id,bytes\n1,2', { traceColumns: 'size=byts' }))).toMatch(
      /Did you mean bytes/,
    )
    expect(await refusal(traceOf('a', { traceFormat: 'twiter' }))).toMatch(/Did you mean twitter/)
  })
})

describe('a trace that is cut short or damaged', () => {
  const zstd = readFileSync(SQUARES_ZST)

  it('reads whole, also as several zstd frames', async () => {
    expect(await statsOf(traceOf(zstd))).toMatchObject({ requests: 20_000, distinctKeys: 489 })
    expect((await statsOf(traceOf(Buffer.concat([zstd, zstd])))).requests).toBe(40_000)
  })

  it.each([
    ['zstd', zstd],
    ['gzip', gzipSync(SAMPLES.keys.content.repeat(99))],
  ])('is an error in %s', async (_, bytes) => {
    for (const length of [5, bytes.length >> 1, -5, -4, -1]) {
      expect(await refusal(traceOf(bytes.subarray(0, length)))).toMatch(/cut short or damaged/)
    }
    const wrongChecksum = bytes.map((byte, at) => (at === bytes.length - 1 ? byte ^ 1 : byte))
    expect(await refusal(traceOf(wrongChecksum))).toMatch(/cut short or damaged/)
  })

  it('is an error in oracleGeneral', async () => {
    expect(await refusal(traceOf(SAMPLES.oracleGeneral.content.subarray(0, -1)))).toMatch(
      /record 3.*cut short/,
    )
  })

  it('is an error in gzip with data after its padding, which alone is harmless', async () => {
    const padded = Buffer.concat([gzipSync('a\nb\n'), Buffer.alloc(200_000)])
    expect((await statsOf(traceOf(padded))).requests).toBe(2)
    expect(await refusal(traceOf(Buffer.concat([padded, padded])))).toMatch(/more data after a run of zeros/)
  })

  it.each([
    [Buffer.alloc(240), /record 101: it is all zeros/],
    [Buffer.alloc(240, 'text'), /record 101: its next access is no place/],
  ])('is an error in oracleGeneral that goes on with other bytes (%#)', async (rest, problem) => {
    const records = oracleRecords(Array.from({ length: 100 }, () => [7n, 50]))
    expect(await refusal(traceOf(Buffer.concat([records, rest])))).toMatch(problem)
  })

  it('is not taken for oracleGeneral if it is bare binary ids, or a tar archive', async () => {
    const ids = BigUint64Array.from({ length: 300 }, (_, at) => BigInt((at * at * 7919) % 100_003))
    expect(await refusal(traceOf(Buffer.from(ids.buffer)))).toMatch(/not text, nor whole oracleGeneral/)
    const archive = `${'trace.csv'.padEnd(257, '\0')}ustar\0`.padEnd(1024, '\0')
    expect(await refusal(traceOf(gzipSync(archive)))).toMatch(/tar archive. Unpack it/)
  })

  it('is noticed when it changes after it was resolved', async () => {
    const { spec } = await resolveWorkload(traceOf('a\nb\n'))
    const opened = await openWorkload(spec, 1)
    save('trace', 'a\n')
    await expect(openWorkload(spec, 1)).rejects.toThrow(/SHA-256 differs/)
    await expect(collect(opened)).rejects.toThrow(/shorter/)
  })
})

describe('replay', () => {
  const content = 'op,key,size\nread,a,\ninsert,b,30\nread,b,\nupdate,a,10\nread,c,-1\nread,d,\nupdate,b,50\n'

  it('first loads the keys that are read before they are written', async () => {
    expect(await loadedBy(traceOf(content))).toEqual(['insert a 10', 'insert d 20'])
    expect(await loadedBy(traceOf(content, { valueSize: '1KiB' }))).toEqual(['insert a 10', 'insert d 1024'])
    expect((await resolveWorkload(traceOf(content))).info).toMatchObject({
      records: 2,
      keyCount: 4,
      dataBytes: 63,
      peakRecords: 3,
      peakDataBytes: 83,
      maxValueBytes: 50,
    })
  })

  it('can fill on a miss instead', async () => {
    expect(await loadedBy(traceOf(content, { fillOnMiss: true }))).toEqual([])
    expect(await rowsOf(traceOf(content, { fillOnMiss: true }))).toContain('read c 20')
  })

  it('takes the warm-up from the start and stops at --ops, also within a repeated row', async () => {
    const workload = await open(traceOf(SAMPLES.meta.content, { warmup: 2, ops: 2 }))
    expect(asRows(await collect(workload, workload.warmup()))).toEqual(SAMPLES.meta.rows.slice(0, 2))
    expect(asRows(await collect(workload))).toEqual(SAMPLES.meta.rows.slice(2, 4))
    expect((await statsOf(traceOf(readFileSync(SQUARES_ZST), { ops: 7 }))).requests).toBe(7)
    expect(await refusal(traceOf(content, { warmup: 7 }))).toMatch(/leaves none/)
    expect((await resolveWorkload(traceOf(content, { ops: 8 }))).warnings[0]).toMatch(/only 7 requests/)
  })

  it('is not disturbed by the edges of chunks', async () => {
    const keys = Array.from({ length: 30_000 }, (_, index) => `${(index * 7919) % 20_011}`)
    const text = `${keys.join('\r\n')}\r\n`
    for (const bytes of [
      text,
      SAVED_AS['UTF-16BE'](text),
      oracleRecords(keys.map((key) => [BigInt(key), 1])),
    ]) {
      expect((await requestsOf(traceOf(bytes))).map(({ key }) => key).join()).toBe(keys.join())
    }
  })
})

describe('a dump', () => {
  const mix = { read: 3, update: 1, insert: 1, scan: 1, rmw: 1, delete: 1, readAbsent: 1 }
  const dataSets = [{ records: 300, valueSize: { distribution: 'uniform', max: 99 } }]

  it('replays as the same requests, finding the same keys', async () => {
    const request = { definition: { version: 1, dataSets, phases: [{ ops: 2000, mix }] } }
    const text = await dumpOf(request)
    expect(text).toMatch(/^read,\w+,-1$/m)
    expect(await rowsOf(traceOf(text))).toEqual(await rowsOf(request))
    expect(await dumpOf(traceOf(text))).toBe(text)
  })

  it('carries any bytes in a key', async () => {
    const awkward = fc.array(fc.constantFrom(...Buffer.from('\\x41",; \t\r\n=#')), { minLength: 1 })
    const key = fc.oneof(
      awkward.map((bytes) => Uint8Array.from(bytes)),
      fc.uint8Array({ minLength: 1, maxLength: 250 }),
    )
    const keys = [...fc.sample(key, { seed: 1, numRuns: 2000 }), new Uint8Array(250)]
    const text = TRACE_HEADER + keys.map((bytes) => formatTraceRow('insert', bytes, 1)).join('')
    expect(text).toMatch(/^[ -~\n]+$/)
    expect((await requestsOf(traceOf(text))).map(({ key }) => key)).toEqual(
      keys.map((bytes) => Buffer.from(bytes).toString('latin1')),
    )
  })

  it('keeps formulas, commas and quotes as text', () => {
    expect(formatTraceRow('read', Buffer.from('=1+1'), 5)).toBe('read,\\x3d1+1,5\n')
    expect(formatTraceRow('read', Buffer.from('a,"b"'), 5)).toBe('read,"a,""b""",5\n')
  })
})
