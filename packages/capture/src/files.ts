// The two files that a capture writes, and its summary. Each is made of numbers and of hkv's own words.
import { formatSize } from '@hkv/text'
import { meanOf } from './contents.js'
import type { Findings } from './findings.js'

export const WORKLOAD_FILE = 'workload.yaml'
/** A larger service is written as a miniature, which still runs on a laptop. */
const MOST_RECORDS = 1_000_000
const MOST_DATA_BYTES = 256 * 2 ** 20
const FEWEST_OPS = 200_000
const OPS_PER_RECORD = 3
/** Shorter keys cannot name that many records. */
const FEWEST_KEY_BYTES = 8
const MOST_KEY_BYTES = 250
const ASSUMED_MIX = { hits: 0.9, misses: 0, writes: 0.1, deletes: 0 }
const ASSUMED_OVERHEAD_NS = 10_000
const MOST_OVERHEAD_NS = 1_000_000
const COMMENT_COLUMN = 28

const rounded = (amount: number): number => Number(amount.toPrecision(3))
const percent = (share: number): string => `${rounded(100 * share)}%`
const counted = (count: number): string => count.toLocaleString('en-US')
const recordBytesOf = ({ keyBytes, valueSizes }: Findings): number => keyBytes + meanOf(valueSizes)

/** A field that is unknown is left as a comment, to be filled in. */
function field(name: string, value: unknown, comment: string): string {
  const text = value === undefined ? name.replace(/\S.*/, '# $&:') : `${name}: ${value}`
  return `${text.padEnd(COMMENT_COLUMN - 1)} # ${comment}`
}

export function serviceFileOf(findings: Findings): string {
  const {
    fragmentation,
    overheadNs = ASSUMED_OVERHEAD_NS,
    hashFields,
    popularity,
    expiry,
    warnings,
  } = findings
  return `${[
    '# A service, for "hkv advise". Edit it freely: docs/advise.md lists every field.',
    'version: 1',
    `store: ${findings.store}`,
    '',
    '# One server, as it was captured',
    `keys: ${findings.keys}`,
    field('usedBytes', findings.usedBytes, 'or a size, such as 400GB'),
    field(
      'fragmentation',
      fragmentation && rounded(fragmentation),
      'the memory that it takes, over usedBytes',
    ),
    field('rate', findings.rate, 'requests a second: raise it to your peak'),
    field('overhead', Math.min(MOST_OVERHEAD_NS, overheadNs), 'CPU time of a request, in ns'),
    field('threads', findings.threads, 'that serve requests'),
    field('evicts', findings.evicts, 'whether it is a cache, which may drop keys'),
    ...(hashFields ? [field('hashFields', hashFields, 'most keys are hashes, of this many fields')] : []),
    `workload: ${WORKLOAD_FILE}`,
    '',
    '# The whole service',
    field('shards', 1, 'servers like that one, each with keys of its own'),
    field('replicas', 0, 'further copies of each'),
    field('growth', 0, 'in bytes and requests, such as 50%'),
    field('target', '90%', "of today's speed, or a latency such as p99=1ms"),
    '',
    '# Your own parts and quotes, in euros. Without them, a CXL card is taken to cost as much as DRAM.',
    '# parts:',
    '#   node: { price: 6000, cores: 64, dramSlots: 24, cardSlots: 4 }',
    '#   modules: [{ size: 64GiB, price: 420 }]',
    '#   cards: [{ size: 256GiB, price: 800 }]',
    '',
    'capture:',
    field('  requests', findings.loggedRequests, 'in the log'),
    field(
      '  keysSeen',
      rounded(Math.min(1, (popularity?.keysSeen ?? 0) / findings.keys)),
      'as a share of all keys',
    ),
    field(
      '  trafficSeen',
      rounded(popularity?.trafficSeen ?? 0),
      'the share of all requests that those keys get',
    ),
    field('  expiring', expiry && rounded(expiry.share), 'the share of keys with a TTL'),
    field('  ttlSeconds', expiry && Math.round(expiry.medianSeconds), 'the median that those have left'),
    `  warnings:${warnings.map((warning) => `\n    - ${JSON.stringify(warning)}`).join('') || ' []'}`,
  ].join('\n')}\n`
}

export function workloadFileOf(findings: Findings): string {
  const { store, keys, keyBytes, valueSizes, mix = ASSUMED_MIX, popularity } = findings
  const records = Math.min(keys, MOST_RECORDS, Math.ceil(MOST_DATA_BYTES / recordBytesOf(findings)))
  const skew = popularity?.skew
  const [read, readAbsent, update] = [mix.hits, mix.misses, mix.writes + mix.deletes].map((share) =>
    rounded(100 * share),
  )
  const skewLines =
    skew?.distribution === 'hotspot'
      ? [`hotSet: { records: ${skew.hotSet.records}, requests: ${skew.hotSet.requests}, layout: scattered }`]
      : skew && [`zipfianConstant: ${skew.zipfianConstant}`]
  return `${[
    `# The requests of a ${store} with ${counted(keys)} keys. A delete counts as an update, so that the data keeps its size.`,
    `# A quick run: hkv bench --workload ${WORKLOAD_FILE} --records 40000 --ops 200000 --scale-to ${Math.round(keys * recordBytesOf(findings))}`,
    'version: 1',
    `name: captured-${store}`,
    `keySize: ${Math.min(MOST_KEY_BYTES, Math.max(FEWEST_KEY_BYTES, keyBytes))}`,
    'dataSets:',
    `  - records: ${records}`,
    '    valueSize:',
    '      distribution: histogram',
    '      buckets:',
    ...valueSizes.map(({ size, weight }) => `        - { size: ${size}, weight: ${weight} }`),
    'phases:',
    `  - ops: ${Math.max(FEWEST_OPS, OPS_PER_RECORD * records)}`,
    `    mix: { read: ${read}, readAbsent: ${readAbsent}, update: ${update} }`,
    `    distribution: ${skew?.distribution ?? 'uniform'}`,
    ...(skewLines ?? []).map((line) => `    ${line}`),
  ].join('\n')}\n`
}

export function summaryOf(findings: Findings): string {
  const { store, keys, usedBytes, keyBytes, valueSizes, expiry, mix, rate, overheadNs, popularity } = findings
  return [
    `${store}: ${counted(keys)} keys in ${formatSize(usedBytes)}. On average a key has ${keyBytes} B and a value ${formatSize(meanOf(valueSizes))}.`,
    expiry?.share &&
      `${percent(expiry.share)} of the keys expire, half of those within ${counted(Math.ceil(expiry.medianSeconds))} s.`,
    rate &&
      `${counted(rate)} requests a second${overheadNs ? `, each with ${rounded(overheadNs / 1000)} µs of CPU time` : ''}.`,
    mix &&
      `${percent(mix.hits)} are reads that hit, ${percent(mix.misses)} reads that miss, ${percent(mix.writes)} writes and ${percent(mix.deletes)} deletes.`,
    popularity &&
      `The log of ${counted(findings.loggedRequests)} requests saw ${percent(Math.min(1, popularity.keysSeen / keys))} of the keys, ` +
        `which get ${percent(popularity.trafficSeen)} of the traffic.\n` +
        `By estimate, the hottest tenth of all keys gets ${percent(popularity.topTenth)}.`,
  ]
    .filter(Boolean)
    .join('\n')
}
