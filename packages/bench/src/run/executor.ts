import { setMaxListeners } from 'node:events'
import { formatSize, InputError } from '@hkv/text'
import type { Job } from '../plan/plan.js'
import { machineBytes, spareBytes } from '../plan/sizing.js'
import type { Outcome } from '../results/schema.js'
import { sourceOf } from '../systems.js'
import { Gate } from './gate.js'
import { CellThread, type Verdicts } from './thread.js'

export interface JobEvents {
  progress(job: Job, share: number): void
  finished(job: Job, outcome: Outcome): void
}

/** Runs jobs somewhere, in any order. After `signal`, it returns soon and leaves the rest unfinished. */
export type Executor = (jobs: readonly Job[], events: JobEvents, signal: AbortSignal) => Promise<void>

/** Refuses a job that this machine cannot hold, before anything is allocated. */
export function checkFits({ cell, hostBytes }: Pick<Job, 'cell' | 'hostBytes'>): void {
  if (hostBytes <= machineBytes()) return
  throw new InputError(
    `Workload ${cell.workload} on ${cell.system} needs about ${formatSize(hostBytes)} of memory, and this machine ` +
      `has ${formatSize(machineBytes())}. Use fewer --records: a run is a miniature of --scale-to anyway.`,
  )
}

/** So that no long job is left to run alone at the end. */
export const longestFirst = (jobs: readonly Job[]): Job[] => jobs.toSorted((a, b) => b.work - a.work)

type Thread = Pick<CellThread, 'system' | 'run' | 'end'>

/** Takes a job of the thread's own system, or else of one that no other thread has, or else the longest. */
function takeJob(waiting: Job[], thread: Thread, threads: readonly Thread[]): Job | undefined {
  const own = waiting.findIndex(({ cell }) => sourceOf(cell) === thread.system)
  const free = (): number =>
    waiting.findIndex(({ cell }) => threads.every(({ system }) => system !== sourceOf(cell)))
  return waiting.splice(own >= 0 ? own : Math.max(0, free()), 1)[0]
}

/** Worker threads on this machine: at most `count` at once, and only as many as fit in memory together. */
export function localExecutor(
  count: number,
  budgetBytes = spareBytes(),
  createThread = (verdicts: Verdicts): Thread => new CellThread(verdicts),
): Executor {
  return async (jobs, events, signal) => {
    jobs.forEach(checkFits)
    const waiting = longestFirst(jobs)
    const gate = new Gate(budgetBytes)
    const verdicts: Verdicts = new Map()
    const threads = Array.from({ length: Math.min(count, jobs.length) }, () => createThread(verdicts))
    // If results cannot be saved, the other cells stop too.
    const failure = new AbortController()
    const stop = AbortSignal.any([signal, failure.signal])
    setMaxListeners(0, stop)
    const serve = async (thread: Thread): Promise<void> => {
      while (!stop.aborted) {
        const job = takeJob(waiting, thread, threads)
        if (!job) return
        const report = (share: number): void => events.progress(job, share)
        const outcome = await gate.run(job.hostBytes, () => thread.run(job.cell, report, stop))
        if (outcome) events.finished(job, outcome)
      }
    }
    await Promise.all(threads.map((thread) => serve(thread).finally(() => thread.end()))).finally(() =>
      failure.abort(),
    )
  }
}
