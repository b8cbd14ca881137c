// Each system beside lru-cache. They take turns on the same requests, so that a busy moment slows both.
import { type ChildProcess, fork } from 'node:child_process'
import type { Cell } from '@hkv/bench/internal'
import { cellFor, type Settings, VALUE_BYTES } from './cells.js'
import type { Mode, Turn } from './replay-process.js'
import { mebibytes, show, whole } from './show.js'

class Replay {
  /** The latest turn, once it has ended. The first is the load and the warm-up. */
  turn: Promise<Turn>
  private readonly child: ChildProcess

  constructor(cell: Cell, mode: Mode) {
    this.child = fork(new URL('./replay-process.js', import.meta.url), [JSON.stringify(cell), mode])
    this.turn = this.reply()
  }

  play(): Promise<Turn> {
    this.child.send('play')
    this.turn = this.reply()
    return this.turn
  }

  end(): void {
    this.child.removeAllListeners().kill()
  }

  private reply(): Promise<Turn> {
    return new Promise((resolve, reject) => {
      this.child.removeAllListeners().on('message', resolve)
      this.child.on('exit', () => reject(new Error('A measuring process stopped.')))
    })
  }
}

interface Result {
  ns: number
  peakHostBytes: number
}

/** The peer's result, then each mode's. The peer is new for each race, because a subject speeds up as it runs. */
async function race(peerCell: Cell, cell: Cell, modes: Mode[]): Promise<Result[]> {
  const peer = new Replay(peerCell, 'lru-cache')
  const all = [peer, ...modes.map((mode) => new Replay(cell, mode))]
  try {
    await Promise.all(all.map(({ turn }) => turn))
    const totalsMs = all.map(() => 0)
    do for (const [index, replay] of all.entries()) totalsMs[index] += (await replay.play()).ms
    while (!(await peer.turn).isLast)
    const lastTurns = await Promise.all(all.map(({ turn }) => turn))
    return lastTurns.map(({ peakHostBytes }, index) => ({
      ns: (1e6 * totalsMs[index]) / cell.ops,
      peakHostBytes,
    }))
  } finally {
    for (const replay of all) replay.end()
  }
}

/** The peer's time for a request, then each mode's time and speed, then the most host memory that one used. */
function figuresOf([peer, ...own]: Result[]): string[] {
  const speeds = [0, 1].flatMap((i) =>
    i < own.length ? [whole(own[i].ns), (peer.ns / own[i].ns).toFixed(2)] : ['', ''],
  )
  return [whole(peer.ns), ...speeds, mebibytes(Math.max(...own.map((result) => result.peakHostBytes)))]
}

export async function stores({ systems, records, ops }: Settings): Promise<void> {
  for (const valueBytes of VALUE_BYTES) {
    const plain = await cellFor('dram-only', records, ops, valueBytes)
    const newStrings = await race(plain, plain, ['lru-cache-new-strings'])
    const rows = [['lru-cache, new strings', ...figuresOf(newStrings)]]
    for (const system of systems) {
      const cell = await cellFor(system, records, ops, valueBytes)
      rows.push([system, ...figuresOf(await race(plain, cell, ['model-off', 'model-on']))])
    }
    const title = `YCSB B on ${whole(records)} records of ${valueBytes} B.`
    show(
      `${title} Speed is a ratio to that of lru-cache, which used ${mebibytes(newStrings[0].peakHostBytes)} MiB.`,
      {
        head: ['', 'lru-cache\nns/op', 'model off\nns/op', 'speed', 'model on\nns/op', 'speed', 'host\nMiB'],
        rows,
      },
    )
  }
}
