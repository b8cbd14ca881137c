import type { Clairvoyant } from '@hkv/baselines'
import type { Store, SystemDescriptor } from '@hkv/store'
import { formatSize } from '@hkv/text'
import { createMemory, type Device, type Memory, type MemoryFullError, type MemoryOptions } from '@hkv/tier'
import type { RequestBatch, Workload, WorkloadSpec } from '@hkv/workload'
import { openWorkload } from '@hkv/workload/internal/open'
import { Bench } from 'tinybench'
import { miniatureOf } from '../plan/miniature.js'
import { ampleBytes, shapeOf } from '../plan/sizing.js'
import type { Cell, Outcome } from '../results/schema.js'
import { loadSystem, sourceOf } from '../systems.js'
import { PoissonArrivals } from './arrivals.js'
import { Client, WrongAnswer } from './client.js'
import { freeEarlierArenas } from './collect-garbage.js'
import { figuresOf } from './figures.js'
import { foresightOf } from './foresight.js'
import { asFields, notesOn } from './notes.js'
import { finiteOnly, Timeline } from './timeline.js'

const STORE_METHODS = ['set', 'getInto', 'delete', 'stats', 'close'] as const

export const openCell = (cell: Cell): Promise<Workload> =>
  openWorkload(cell.setup.workload as WorkloadSpec, cell.seed)

/** A cell's device, with the overhead and prices that the cell sets. */
export function deviceOf({ setup, overheadNs, prices }: Cell): Device {
  const device = setup.device as unknown as Device
  const { cpu, dram, nvm } = device
  return {
    ...device,
    cpu: { ...cpu, requestOverheadNs: overheadNs ?? cpu.requestOverheadNs },
    dram: { ...dram, priceEurosPerGiB: prices?.dram ?? dram.priceEurosPerGiB },
    nvm: { ...nvm, priceEurosPerGiB: prices?.nvm ?? nvm.priceEurosPerGiB },
  }
}

/** With no `device`, the model is off. */
export function memoryFor(
  cell: Cell,
  system: SystemDescriptor,
  workload: Workload,
  device?: Device,
  nodes?: Pick<MemoryOptions, 'dramNode' | 'nvmNode'>,
): Memory {
  const { info } = workload
  const shape = shapeOf(info, cell.dramBudgetBytes, cell.scaleToBytes)
  return createMemory({
    dram: system.ignoresDramBudget ? ampleBytes(system, shape) : cell.dramBudgetBytes,
    dramScope: system.ignoresDramBudget ? 'all' : cell.dramScope,
    dramHeadroom: system.ignoresDramBudget && !info.hasScans ? 0 : cell.setup.dramHeadroomBytes,
    nvm: cell.nvmBytes,
    ...nodes,
    device,
    threads: cell.threads,
    ...miniatureOf(workload, cell.scaleToBytes),
  })
}

export async function storeFor(cell: Cell, system: SystemDescriptor, memory: Memory): Promise<Store> {
  const store =
    system.role === 'clairvoyant'
      ? (system as unknown as Clairvoyant).foresee(
          memory,
          await foresightOf(await openCell(cell)),
          cell.options,
        )
      : system.create(memory, cell.options)
  const missing = STORE_METHODS.find((name) => typeof store?.[name] !== 'function')
  if (missing) throw new Error(`The store that create() returned has no ${missing}() method.`)
  return store
}

export const mayEvict = ({ kind }: SystemDescriptor, store: Store): boolean =>
  kind === 'cache' || store.evicts === true

/** The wall-clock seconds that `work` takes. */
async function timed(work: () => Promise<void>): Promise<number> {
  const bench = new Bench({ iterations: 1, time: 0, warmup: false, throws: true })
  const [{ result }] = await bench.add('measured window', work, { async: true }).run()
  return result.state === 'completed' ? result.totalTime / 1000 : 0
}

function outcomeOfError(error: unknown, reads: number): Outcome {
  // By name, since a user's system may bring its own copy of @hkv/tier.
  const cannotRun = error instanceof Error && error.name === 'MemoryFullError'
  return {
    status: cannotRun ? 'skipped' : 'failed',
    reason: error instanceof Error ? error.message : String(error),
    notes: [],
    verified: { reads, wrong: error instanceof WrongAnswer ? 1 : 0 },
  }
}

/** What the index and metadata take once the data is loaded, found by leaving them out of the budget. */
async function metadataBytesOf(cell: Cell): Promise<number> {
  const system = await loadSystem(sourceOf(cell))
  const workload = await openCell(cell)
  const memory = memoryFor({ ...cell, dramScope: 'data' }, system, workload, deviceOf(cell))
  const store = await storeFor(cell, system, memory)
  const client = new Client(store, mayEvict(system, store), memory, workload)
  for await (const batch of workload.load()) client.play(batch, 0, batch.count)
  const { metadataBytes } = memory.stats().dram
  store.close()
  return metadataBytes
}

/** With small values, an index alone can fill the budget. The reason then says by how much. */
async function withDramNeeded(cell: Cell, skipped: Outcome): Promise<Outcome> {
  const neededDramBytes = await metadataBytesOf(cell).catch(() => 0)
  if (neededDramBytes <= cell.dramBudgetBytes) return skipped
  const percent = Math.ceil((100 * neededDramBytes) / Math.max(1, cell.dataBytes))
  const need = `Its index and metadata alone take ${formatSize(neededDramBytes)}, about ${percent}% of the data set.`
  return { ...skipped, reason: `${skipped.reason} ${need}`, neededDramBytes }
}

/** Loads, warms up and measures a cell on the device that it has. */
async function play(cell: Cell, onProgress: (share: number) => void): Promise<Outcome> {
  let memory: Memory | undefined
  try {
    const system = await loadSystem(sourceOf(cell))
    const workload = await openCell(cell)
    memory = memoryFor(cell, system, workload, deviceOf(cell))
    const store = await storeFor(cell, system, memory)
    const client = new Client(store, mayEvict(system, store), memory, workload)
    freeEarlierArenas(cell.dataBytes)

    let done = 0
    const advance = ({ count }: RequestBatch): void => {
      done += count
      onProgress(done / (cell.records + cell.warmup + cell.ops))
    }
    const arrivals = cell.rateOpsPerSec ? new PoissonArrivals(cell.rateOpsPerSec, cell.seed) : undefined
    // Each stage starts with an empty queue, and the load runs flat out.
    const { scheduler } = memory
    const expect = (requests: number): void => {
      arrivals?.start(scheduler.drainedNs, requests)
      scheduler.arrivals = arrivals
    }
    for (const stage of ['load', 'warmup'] as const) {
      if (stage === 'warmup') expect(cell.warmup)
      for await (const batch of workload[stage]()) {
        client.play(batch, 0, batch.count)
        advance(batch)
      }
    }
    const { phases } = workload.info
    expect(cell.ops)
    const timeline = new Timeline(client, store, memory, phases)
    const seconds = await timed(async () => {
      for await (const batch of workload.run()) {
        timeline.play(batch, phases[batch.phase])
        advance(batch)
      }
    })
    const figures = figuresOf(timeline, client, cell, deviceOf(cell))
    const modelled = { ...figures, gauges: finiteOnly(store.stats().gauges) }
    const { first, last } = timeline
    store.close()
    return {
      status: 'ok',
      ...asFields(
        notesOn({ cell, device: deviceOf(cell), modelled, first, last, evictions: client.evictions }),
      ),
      modelled,
      verified: { reads: last.memory.reads, spotChecked: 0, wrong: 0 },
      host: { opsPerSec: seconds > 0 ? cell.ops / seconds : 0 },
    }
  } catch (error) {
    const outcome = outcomeOfError(error, memory?.stats().reads ?? 0)
    const lacksDram = outcome.status === 'skipped' && (error as MemoryFullError).tier === 'dram'
    return lacksDram && cell.dramScope === 'all' ? withDramNeeded(cell, outcome) : outcome
  }
}

/** The cell on a machine whose slow tier is as its DRAM is. A drive becomes a RAM disk, behind the same block I/O. */
function withDramForNvm(cell: Cell): Cell {
  const { device } = cell.setup
  return { ...cell, setup: { ...cell.setup, device: { ...device, nvm: device.dram } } }
}

/**
 * Runs one cell on this thread. `onProgress` gets the share that is done. Its own ceiling comes from a second run,
 * since no sum over the first can tell what its locks, queues and background threads would do.
 */
export async function runCell(cell: Cell, onProgress: (share: number) => void = () => {}): Promise<Outcome> {
  if (cell.setup.skipsOwnCeiling) return play(cell, onProgress)
  const outcome = await play(cell, (share) => onProgress(share / 2))
  const { modelled } = outcome
  if (!modelled) return outcome
  const ceiling =
    modelled.nvm.peakBytes === 0
      ? outcome
      : await play(withDramForNvm(cell), (share) => onProgress((1 + share) / 2))
  if (ceiling.status === 'failed')
    return { ...ceiling, reason: `With DRAM as its slow tier: ${ceiling.reason}` }
  return { ...outcome, modelled: { ...modelled, ownCeilingOpsPerSec: ceiling.modelled?.throughputOpsPerSec } }
}
