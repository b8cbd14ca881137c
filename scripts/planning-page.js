// Runs the commands of docs/planning.md against a Redis of its own, and puts their output under them.
import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { HOST, open, start } from '../apps/host-bench/dist/server/servers.js'
import { ROOT } from './workspace.js'

const PLANNING_PAGE = join(ROOT, 'docs', 'planning.md')
/** A command and its output. */
const EXAMPLE = /(?<=^```console\n)\$ hkv (.*)\n([^`]*)(?=^```)/gm
const PAGE_ADDRESS = 'cache-3:6379'
const RATE = 20_000
const VALUE_BYTES = [200, 400, 800, 1600]

/** How the paragraphs begin that the page leaves to the reader's own run. */
const LEFT_OUT =
  /^(These are research| +meets.*\noption.*\n.*\nkiln |kiln was designed|Where the prices|To set it up)/

export const page = () => readFileSync(PLANNING_PAGE, 'utf8')
export const examplesIn = (text) =>
  [...text.matchAll(EXAMPLE)].map(([, command, output]) => ({ command, output }))

/** A Redis on loopback, with Zipf traffic until `stop`. */
async function busyRedis(keys) {
  const { port, child } = await start('redis', 'redis-server', (free) => [
    '--bind',
    HOST,
    '--port',
    free,
    '--save',
    '',
  ])
  const socket = await open(port)
  const keyOf = (rank) => `session:${String(rank).padStart(12, '0')}`
  const set = (rank) =>
    `SET ${keyOf(rank)} ${'x'.repeat(VALUE_BYTES[rank % VALUE_BYTES.length])} EX 86400\r\n`
  const loaded = new Promise((done) => socket.on('data', (chunk) => chunk.includes('!') && done()))
  for (let rank = 1; rank <= keys; rank++) if (!socket.write(set(rank))) await once(socket, 'drain')
  socket.write('ECHO !\r\n')
  await loaded
  const startMs = performance.now()
  let sent = 0
  const timer = setInterval(() => {
    for (; sent < (RATE * (performance.now() - startMs)) / 1000; sent++) {
      const rank = Math.floor(keys ** Math.random())
      socket.write(sent % 10 === 0 ? set(rank) : `GET ${keyOf(rank)}\r\n`)
    }
  }, 1)
  const stop = () => {
    clearInterval(timer)
    socket.destroy()
    child.kill()
  }
  return { address: `${HOST}:${port}`, stop }
}

/** Makes the page's edit: its fields replace those of the same name. */
function edit(path) {
  const [, fields] = /^```yaml\n([^`]*)/m.exec(page())
  const names = [...fields.matchAll(/^\w+:/gm)].map(([name]) => name)
  const kept = readFileSync(path, 'utf8')
    .split('\n')
    .filter((line) => !names.some((name) => line.startsWith(name)))
  writeFileSync(path, kept.join('\n') + fields)
}

/** Follows the page in the folder `cwd`, and returns what each command printed. `change` may alter their words. */
export async function followPage(cwd, keys, change = (words) => words) {
  const hkv = async (command) => {
    const words = [join(ROOT, 'apps/cli/bin/run.js'), ...change(command.split(' '))]
    return (await promisify(execFile)(process.execPath, words, { cwd })).stdout
  }
  const [capture, advise] = examplesIn(page()).map(({ command }) => command)
  const redis = await busyRedis(keys)
  const captured = await hkv(capture.replace(PAGE_ADDRESS, redis.address)).finally(redis.stop)
  edit(join(cwd, advise.split(' ')[1], 'service.yaml'))
  return [captured, await hkv(advise)]
}

const abridged = (output) =>
  output
    .split('\n\n')
    .map((paragraph) => (LEFT_OUT.test(paragraph) ? '...' : paragraph))
    .filter((paragraph, index, all) => paragraph !== all[index - 1])
    .join('\n\n')

export async function remakePlanningPage() {
  const cwd = mkdtempSync(join(tmpdir(), 'hkv-planning-'))
  try {
    const outputs = await followPage(cwd, 500_000)
    writeFileSync(
      PLANNING_PAGE,
      page().replace(EXAMPLE, (_, command) => `$ hkv ${command}\n${abridged(outputs.shift())}`),
    )
  } finally {
    rmSync(cwd, { recursive: true })
  }
}
