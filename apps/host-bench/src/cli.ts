import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { millisecondsOf } from '@hkv/bench/internal'
import { show } from './show.js'
import { median } from './timing.js'

const CLI_FOLDER = fileURLToPath(new URL('../../cli', import.meta.url))
const STARTS = 15

const timeNode = (...args: string[]): number =>
  millisecondsOf(() => execFileSync(process.execPath, args, { cwd: CLI_FOLDER, stdio: 'ignore' }))

/** The command line's start-up, and the default benchmark with and without each cell's second run. */
export function cli(): void {
  const starts = Array.from({ length: STARTS }, () => [
    timeNode('--input-type=module', '--eval', "import '@oclif/core'"),
    timeNode('bin/run.js', '--help'),
  ])
  const [bareMs, helpMs] = [0, 1].map((side) => median(starts.map((pair) => pair[side])))
  const [defaultMs, firstRunsMs] = [[], ['--no-own-ceiling']].map((flags) =>
    timeNode('bin/run.js', 'bench', ...flags),
  )
  const row = (name: string, ms: number, ratio = ''): string[] => [
    name,
    (ms / 1000).toFixed(ms < 1000 ? 3 : 1),
    ratio,
  ]
  show('The command line.', {
    head: ['', 'seconds', 'ratio'],
    rows: [
      row('node, importing oclif', bareMs),
      row('hkv --help', helpMs, (helpMs / bareMs).toFixed(2)),
      row('hkv bench', defaultMs),
      row('hkv bench --no-own-ceiling', firstRunsMs, (firstRunsMs / defaultMs).toFixed(2)),
    ],
  })
}
