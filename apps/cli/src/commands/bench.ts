import { parseCount } from '@hkv/text'
import { Flags } from '@oclif/core'
import { BaseCommand, jsonFlag, verboseFlag } from '../base-command.js'
import { commandLine } from '../command-line.js'
import { EXIT, problemsOf } from '../failure.js'
import { ProgressLine } from '../progress.js'
import { dramFlag, itemsOf, requestOf, resumeFlag, runFlags } from '../run-flags.js'
import { complain } from '../streams.js'

export class Bench extends BaseCommand {
  static override summary = 'Run workloads against systems and compare them'
  static override description =
    'By default it runs the five published systems, Kiln, dram-only, dram-index and nvm-only on YCSB A to F, hotspot and dynamic. ' +
    'Comma lists multiply into a matrix. All figures are modelled, and the same arguments give the same figures.'
  static override examples = [
    '<%= config.bin %> bench --system hmcached,tarmac,dram-only --workload b',
    '<%= config.bin %> bench --workload hotspot --dram 5%,10%,25% --repeat 3 --out out/sweep',
    '<%= config.bin %> bench --system hmcached --set hmcached.queues=8,16 --trace requests.csv',
  ]
  static override flags = {
    ...runFlags,
    dram: dramFlag,
    repeat: Flags.string({ helpValue: 'N', description: 'Run N seeds, and show the 95% interval' }),
    'own-ceiling': Flags.boolean({
      default: true,
      allowNo: true,
      description:
        'Run each cell again with DRAM as its slow tier, for the columns "layout" and "kept". Without it, a run takes half as long',
    }),
    json: jsonFlag,
    verbose: verboseFlag,
    out: Flags.string({
      helpValue: 'DIR',
      description: 'Write results.json, summary.md and report.html there',
    }),
    resume: resumeFlag,
    queue: Flags.string({
      helpValue: 'URL',
      description: 'Hand the cells to "hkv worker" processes through this Redis server',
    }),
    // Deprecated: every byte is always checked.
    'check-every-byte': Flags.boolean({ hidden: true }),
  }

  async run(): Promise<void> {
    const { flags } = await this.parse(Bench)
    const { planBench, runBench } = await import('@hkv/bench')
    const { render } = await import('@hkv/report')
    const { OutFolder } = await import('../outputs/out-folder.js')
    const { addStepSummary } = await import('../outputs/step-summary.js')
    const plan = await planBench({
      ...(await requestOf(flags)),
      dram: itemsOf(flags.dram, '--dram'),
      repeat: parseCount(flags.repeat ?? 1, '--repeat', 1),
      ownCeiling: flags['own-ceiling'],
    })
    this.printRemarks(plan.summaries, plan.warnings)

    const out = OutFolder.of(flags)
    const progress = new ProgressLine()
    const signal = this.interruption()
    const results = await runBench(plan, {
      jobs: flags.jobs,
      executor:
        flags.queue === undefined
          ? undefined
          : (await import('@hkv/bench/queue')).queueExecutor(flags.queue, (text) =>
              this.printWarnings([text]),
            ),
      resume: out?.resumed,
      command: commandLine('bench', this.argv),
      signal,
      onProgress: progress.update,
      onRun: out?.addRun,
    }).finally(() => progress.clear())

    if (flags.json) this.printJson(results)
    else this.print(await render(results, 'table', { verbose: flags.verbose }))
    this.printWarnings(await addStepSummary(() => render(results, 'markdown')))
    // With nothing to keep, an interrupted run leaves the folder's earlier results alone.
    if (results.runs.length > 0) {
      await out?.saveResults(results, {
        'summary.md': (saved) => render(saved, 'markdown'),
        'report.html': (saved) => render(saved, 'html'),
      })
    }
    const problems = problemsOf(results.runs)
    for (const problem of problems) complain(problem)
    if (signal.aborted) process.exitCode = EXIT.interrupted
    else if (problems.length > 0) process.exitCode = EXIT.runFailed
  }
}
