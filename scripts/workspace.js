// The packages of this checkout, as the packaging scripts and their tests see them.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('..', import.meta.url))

export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))

function packageAt(group, name) {
  const folder = join(ROOT, group, name)
  return { name, folder, manifest: readManifest(folder) }
}

export const LIBRARIES = readdirSync(join(ROOT, 'packages'), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => packageAt('packages', name))

export const CLI = packageAt('apps', 'cli')

/** A test's runs end before V8's deepest inlining has paid for the time that it takes to compile. */
export const SHORT_RUN_FLAGS = [
  '--max-inlined-bytecode-size-cumulative=200',
  // Node 20 would also compile the model anew for a thread's second memory. Later ones may lack the flag.
  ...(process.versions.node.startsWith('20.') ? ['--no-track-field-types'] : []),
]
