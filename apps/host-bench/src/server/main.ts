// hkv serve beside `memcached -t 1`. docs/performance.md describes the two modes.
import { parseArgs } from 'node:util'
import { parseCount } from '@hkv/text'
import { dial } from './connection.js'
import { memory } from './memory.js'
import type { Mode } from './mode.js'
import { startHkv, startMemcached } from './servers.js'
import { throughput } from './throughput.js'
import { loadingBatches, mixedBatches } from './traffic.js'

const SYSTEMS = 'hmcached,tarmac,fogcached,swapkv,hdnh,kiln'
const COMMON = {
  keys: 100_000,
  'value-bytes': 100,
  pipeline: 64,
  'keys-per-get': 1,
  'dram-mib': 64,
  'nvm-mib': 256,
}
const MODES: Record<string, Mode<object>> = { throughput, memory }

function readFlags(args: string[], defaults: object): { systems: string[]; counts: Record<string, number> } {
  const options = Object.fromEntries(
    Object.entries({ system: SYSTEMS, ...COMMON, ...defaults }).map(([name, value]) => [
      name,
      { type: 'string', default: `${value}` } as const,
    ]),
  )
  const { system, ...texts } = parseArgs({ args, options }).values
  const counts = Object.entries(texts).map(
    ([name, text]) => [name, parseCount(text, `--${name}`, 1)] as const,
  )
  console.log(`${counts.map(([name, count]) => `--${name} ${count}`).join(' ')}\n`)
  return { systems: system.split(','), counts: Object.fromEntries(counts) }
}

/** Returns whether every system met the mode's target. */
async function main(args: string[]): Promise<boolean> {
  const namesMode = Object.hasOwn(MODES, args[0])
  const mode = MODES[namesMode ? args[0] : 'throughput']
  const { systems, counts } = readFlags(args.slice(Number(namesMode)), mode.defaults)
  const { keys, pipeline, 'value-bytes': valueBytes, 'keys-per-get': keysPerGet } = counts
  const { 'dram-mib': dramMiB, 'nvm-mib': nvmMiB } = counts
  const traffic = { keys, pipeline, valueBytes, keysPerGet }
  const servers = [await startMemcached(dramMiB + nvmMiB)]
  for (const system of systems) servers.push(await startHkv(system, dramMiB, nvmMiB))
  for (const server of servers) {
    const client = await dial(server)
    for (const batch of loadingBatches(traffic)) await client.exchange(batch)
    client.close()
  }
  const [, ...verdicts] = await mode.measure(servers, mixedBatches(traffic), { ...counts, ...traffic })
  return verdicts.every(Boolean)
}

// Leaving through `exit` stops the servers.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1))
try {
  process.exit((await main(process.argv.slice(2))) ? 0 : 1)
} catch (error) {
  console.error(`Error: ${(error as Error).message}`)
  process.exit(2)
}
