// npm run bench:host -- [SUITE...] [--system a,b] [--records N] [--ops N] [--value-size a,b] [--out FILE] [--kernel PACKAGE]
//   [--cachesim PATH] [--trace FILE]
import { cpus, totalmem } from 'node:os'
import { parseArgs } from 'node:util'
import { DEFAULT_SYSTEMS } from '@hkv/bench/internal'
import { formatSize, parseCount, unknownName } from '@hkv/text'
import { cache } from './cache.js'
import type { Settings } from './cells.js'
import { cli } from './cli.js'
import { curve } from './curve.js'
import { hdnh } from './hdnh.js'
import { kernel } from './kernel.js'
import { pauses } from './pauses.js'
import { stores } from './stores.js'
import { tiers } from './tiers.js'
import { twins } from './twins.js'
import { harness, scale } from './whole-runs.js'

const SUITES = new Map<string, (settings: Settings) => void | Promise<void>>(
  Object.entries({ stores, cache, pauses, harness, scale, hdnh, cli, twins, tiers, kernel, curve }),
)
const DEFAULT_SUITES = ['stores', 'harness', 'hdnh']

try {
  const text = { type: 'string' } as const
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      system: text,
      records: text,
      ops: text,
      'value-size': text,
      out: text,
      trace: text,
      kernel: text,
      cachesim: text,
    },
  })
  const settings = {
    systems: values.system?.split(',') ?? DEFAULT_SYSTEMS.filter((name) => !/^(dram|nvm)-/.test(name)),
    records: parseCount(values.records ?? 1e6, '--records', 1),
    ops: parseCount(values.ops ?? 1e6, '--ops', 1),
    valueSizes: (values['value-size'] ?? '100,300,1000')
      .split(',')
      .map((size) => parseCount(size, '--value-size', 1, 2 ** 16)),
    out: values.out,
    trace: values.trace,
    kernel: values.kernel,
    cachesim: values.cachesim,
  }
  const suites = (positionals.length > 0 ? positionals : DEFAULT_SUITES).map((name) => {
    const suite = SUITES.get(name)
    if (!suite) throw unknownName('suite', name, [...SUITES.keys()])
    return suite
  })
  console.log(`${cpus().length} x ${cpus()[0]?.model}, ${formatSize(totalmem())}, Node ${process.version}\n`)
  for (const suite of suites) await suite(settings)
} catch (error) {
  console.error(`Error: ${(error as Error).message}`)
  process.exitCode = 1
}
