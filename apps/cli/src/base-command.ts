import { Console } from 'node:console'
import { Command, Flags } from '@oclif/core'
import { warn } from './streams.js'

/** Under npm one Ctrl-C arrives twice, so only a later one is the user's second. */
const REPEAT_MS = 1000

/** An ordinary flag: oclif's own JSON mode would mute warnings and change exit codes. */
export const jsonFlag = Flags.boolean({ description: 'Print the result as JSON' })

export const verboseFlag = Flags.boolean({
  description: "Print each workload's own tables and notes, and this machine's speed",
})

/**
 * Results go to stdout, and everything else to stderr. Commands import the packages that do their work
 * inside `run`, so that `--help` loads none of them. Errors pass up to `main`.
 */
export abstract class BaseCommand extends Command {
  protected override async init(): Promise<void> {
    await super.init()
    // What a user's system logs must not mix with the results.
    globalThis.console = new Console(process.stderr)
  }

  protected print(text: string): void {
    process.stdout.write(text.endsWith('\n') ? text : `${text}\n`)
  }

  protected printJson(value: unknown): void {
    this.print(JSON.stringify(value, null, 2))
  }

  /** Prints how each trace was read, and then the warnings. */
  protected printRemarks(summaries: (string | undefined)[] = [], warnings: string[] = []): void {
    for (const summary of summaries) if (summary) process.stderr.write(`${summary}\n`)
    this.printWarnings(warnings)
  }

  protected printWarnings(warnings: Iterable<string>): void {
    for (const warning of new Set(warnings)) warn(warning)
  }

  /** Fires on the first Ctrl-C or SIGTERM, so that a command can save its work and end. A second ends it at once. */
  protected interruption(): AbortSignal {
    const controller = new AbortController()
    const names = ['SIGINT', 'SIGTERM']
    const restoreDefaults = (): void => {
      for (const name of names) process.removeAllListeners(name)
    }
    for (const name of names) process.on(name, () => controller.abort())
    controller.signal.addEventListener('abort', () => setTimeout(restoreDefaults, REPEAT_MS).unref())
    return controller.signal
  }

  protected override catch(error: Error): Promise<never> {
    return Promise.reject(error)
  }
}
