// The systems and devices to weigh, as jobs.
import { InputError } from '@hkv/text'
import { checkPrices } from '../plan/assumptions.js'
import { type Job, type Plan, planBench } from '../plan/plan.js'
import type { Brief } from './brief.js'
import { hostOf } from './judge.js'
import { deviceIn, type Outfitter } from './machine/outfitter.js'
import { leastEurosPerGiB, QUOTED } from './machine/parts.js'
import { DRIVE_STORE } from './service/brief.js'
import { changed } from './trial.js'

export interface Candidates extends Omit<Plan, 'jobs'> {
  /** For each system and its settings, a job on each device. The ceiling has one on each kind of server. */
  candidates: Job[][]
  /** The ceiling on every device. */
  ceilings: Job[]
}

function grouped(jobs: readonly Job[], outfitter: Outfitter): Job[][] {
  const bySystem = new Map<string, Job[]>()
  for (const job of jobs) {
    const key = JSON.stringify([job.cell.system, job.cell.settings])
    const others = bySystem.get(key) ?? []
    const isRepeat =
      job.cell.role === 'ceiling' &&
      others.some((other) => hostOf(other, outfitter) === hostOf(job, outfitter))
    bySystem.set(key, isRepeat ? others : [...others, job])
  }
  return [...bySystem.values()]
}

/** Where a user's price meets a built-in one. */
function priceWarnings(job: Job, outfitter: Outfitter): string[] {
  const { modules, slow, slowKind } = outfitter.catalogOf(job)
  const [isDramQuoted, isSlowQuoted] = [modules, slow].map(([{ source }]) => source === QUOTED)
  if (isDramQuoted === isSlowQuoted || slowKind === 'drive') return []
  const [name, parts] = isDramQuoted ? [job.cell.device, slow] : ['dram', modules]
  return [
    `You priced one tier, which leaves ${name} at the built-in €${leastEurosPerGiB(parts)} a GiB. Give both tiers' prices to compare them.`,
  ]
}

export async function planCandidates(brief: Brief, outfitter: Outfitter): Promise<Candidates> {
  const { ceiling, service } = brief
  // Parts have the prices, and a run needs none.
  const request = { ...brief.request, prices: undefined }
  const asCeiling = (job: Job): Job => (job.cell.system === ceiling ? changed(job, { role: 'ceiling' }) : job)
  const { jobs, summaries, warnings } = await planBench(request)
  const settings = service ? request.settings?.filter(({ system }) => system.toLowerCase() === ceiling) : []
  const ceilings = (await planBench({ ...request, systems: [ceiling], settings })).jobs.map(asCeiling)
  if (ceilings.length !== new Set(ceilings.map(({ cell }) => cell.device)).size) {
    throw new InputError(
      'hkv advise takes one workload, thread count, rate and overhead. Only --device, --system and --set may be lists.',
    )
  }
  checkPrices(ceilings.map(deviceIn), brief.request.prices)
  // A service is offered extstore on drives, and all else on memory.
  const suitsDevice = (job: Job): boolean =>
    !service ||
    job.cell.system === ceiling ||
    Boolean(deviceIn(job).drive) === (job.cell.system === DRIVE_STORE)
  return {
    candidates: grouped(jobs.filter(suitsDevice).map(asCeiling), outfitter),
    ceilings,
    summaries,
    warnings: [...warnings, ...new Set(ceilings.flatMap((job) => priceWarnings(job, outfitter)))],
  }
}
