// The whole-stores section of `hkv device validate`. Its runs are planned and played as those of `hkv bench` are.

import { type Check, type Section, sectionOf } from '@hkv/probe'
import type { DeviceDefinition, MemoryStats } from '@hkv/tier'
import { planBench } from '../plan/plan.js'
import type { Cell } from '../results/schema.js'
import { Client } from '../run/client.js'
import { deviceOf, memoryFor, openCell } from '../run/run-cell.js'
import { loadSystem } from '../systems.js'
import { FreshFile } from './fresh-file.js'
import {
  CCEH_BYTES,
  CCEH_EXPERIMENTS,
  STORE_STUDIES,
  type StoreMetric,
  type StoreStudy,
  VIPER_INSERTS,
  VIPER_LARGE,
} from './store-measurements.js'

export interface StoreCheck extends Check {
  phase: string
  metric: StoreMetric
  threads: number
}

type Stretch = [before: MemoryStats, after: MemoryStats]

const UNITS: Record<StoreMetric, string> = {
  throughput: 'Mops/s',
  readBytes: 'B read',
  writeBytes: 'B written',
  mediaReadBytes: 'B read from the media',
  mediaWriteBytes: 'B written to the media',
}

/** The memory's totals on either side of each phase, since a run's results have the media's only for the whole. */
async function playPhases(cell: Cell, { onFreshFile }: StoreStudy): Promise<Map<string, Stretch>> {
  const system = await loadSystem(cell.system)
  const workload = await openCell(cell)
  const memory = memoryFor(cell, system, workload, deviceOf(cell))
  const store = system.create(memory, cell.options)
  const client = new Client(onFreshFile ? new FreshFile(store, memory) : store, false, memory, workload)
  for await (const batch of workload.load()) client.play(batch, 0, batch.count)
  const phases = new Map<string, Stretch>()
  for await (const batch of workload.run()) {
    const { name } = workload.info.phases[batch.phase]
    const before = phases.get(name)?.[0] ?? memory.stats()
    client.play(batch, 0, batch.count)
    phases.set(name, [before, memory.stats()])
  }
  store.close()
  return phases
}

function figureOf([before, after]: Stretch, metric: StoreMetric): number {
  const requests = after.requests - before.requests
  if (metric === 'throughput') return (1000 * requests) / (after.elapsedNs - before.elapsedNs)
  return (after.nvm[metric] - before.nvm[metric]) / requests
}

async function replay(study: StoreStudy, device: string | DeviceDefinition): Promise<StoreCheck[]> {
  const { system, settings, workload, recordBytes, fullRecords, series } = study
  const { jobs } = await planBench({
    systems: [system],
    settings,
    workloads: [{ definition: workload }],
    devices: [device],
    threads: series.flatMap(({ byThreads }) => Object.keys(byThreads).map(Number)),
    // With 8 B values, Viper's index is three times as large as the data.
    dram: ['400%'],
    scaleTo: fullRecords * recordBytes,
  })
  const runs: Record<number, Map<string, Stretch>> = {}
  for (const { cell } of jobs) runs[cell.threads] = await playPhases(cell, study)
  return series.flatMap(({ byThreads, ...described }) =>
    Object.entries(byThreads).map(([count, measured]) => {
      const { phase, metric } = described
      const threads = Number(count)
      const modelled = figureOf(runs[threads].get(phase) as Stretch, metric)
      return {
        ...described,
        device: jobs[0].cell.device,
        setting: `${phase}, ${threads} ${threads === 1 ? 'thread' : 'threads'}`,
        threads,
        recordBytes,
        unit: UNITS[metric],
        measured,
        modelled,
        error: modelled / measured - 1,
      }
    }),
  )
}

export async function validateStores(
  device: string | DeviceDefinition = 'optane',
): Promise<Section<StoreCheck>> {
  const rows: StoreCheck[] = []
  for (const study of STORE_STUDIES) rows.push(...(await replay(study, device)))
  return sectionOf('stores', 'whole-store benchmarks', rows, [
    { experiments: CCEH_EXPERIMENTS, title: "CCEH's throughput", maxMedianError: 0.12 },
    { experiments: [CCEH_BYTES], title: "CCEH's bytes a request", maxMedianError: 0.25 },
    { experiments: [VIPER_INSERTS], title: "Viper's inserts", maxMedianError: 0.25 },
    // The model misses 25% here, and docs/trust.md says why. This limit keeps it from getting worse.
    { experiments: [VIPER_LARGE], title: 'Viper with 1000 B values', maxMedianError: 0.35 },
  ])
}
