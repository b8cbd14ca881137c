import { existsSync, realpathSync, type Stats, statSync } from 'node:fs'
import { extname, join } from 'node:path'
import type { Results } from '@hkv/bench'
import { InputError, printable, quote } from '@hkv/text'
import { Args, Flags } from '@oclif/core'
import { BaseCommand, verboseFlag } from '../base-command.js'
import { itemsOf, listFlag } from '../run-flags.js'

/** Each format's file when `--out` is a folder, and how to tell hkv's own report from another's file. */
const FORMATS: Record<string, { fileName: string; look: RegExp }> = {
  table: {
    fileName: 'report.txt',
    look: /^(Workloads?\b.*\nAll figures are modelled|\d+ systems? on .*\nAssumes: )/s,
  },
  markdown: { fileName: 'summary.md', look: /^# hkv results\n/ },
  html: { fileName: 'report.html', look: /^<!doctype html>.*<title>hkv: /s },
  svg: { fileName: 'headline.svg', look: /^<svg [^>]*>\s*<title>Modelled / },
  csv: { fileName: 'results.csv', look: /^system,workload,device,threads,seed,/ },
  'github-bigger': { fileName: 'github-bigger.json', look: /^\[\s*\{\s*"name": ".* \/ DRAM / },
  'github-smaller': { fileName: 'github-smaller.json', look: /^\[\s*\{\s*"name": ".* \/ DRAM / },
  bencher: { fileName: 'bencher.json', look: /^\{\s*".* \/ DRAM .*": \{/ },
  ycsb: { fileName: 'ycsb.txt', look: /^# .*, workload .*, seed \d+/ },
}
const DASHBOARDS = ['github-bigger', 'github-smaller', 'bencher']
const FORMAT_BY_EXTENSION: Record<string, string> = {
  '.txt': 'table',
  '.md': 'markdown',
  '.html': 'html',
  '.htm': 'html',
  '.svg': 'svg',
  '.csv': 'csv',
}

/** Nothing for a path that cannot be reached: writing to it gives the reason. */
const statsOf = (path: string): Stats | undefined => (existsSync(path) ? statSync(path) : undefined)

const fileIdOf = (path: string): string | undefined => {
  const stats = statsOf(path)
  return stats && `${stats.dev}:${stats.ino}`
}

const isFolder = (out: string): boolean => /[/\\]$/.test(out) || statsOf(out)?.isDirectory() === true

function formatFor(out: string | undefined): string {
  const extension = out === undefined || isFolder(out) ? '' : extname(out).toLowerCase()
  if (extension === '') return 'table'
  if (Object.hasOwn(FORMAT_BY_EXTENSION, extension)) return FORMAT_BY_EXTENSION[extension]
  const known = Object.keys(FORMAT_BY_EXTENSION).join(', ')
  throw new InputError(
    `No format is known by ${quote(extension)}. Give --format, or end --out in one of ${known}.`,
  )
}

async function save(path: string, text: string, look: RegExp, inputs: string[]): Promise<void> {
  const { saveReport } = await import('../outputs/keeping.js')
  if (inputs.map(fileIdOf).includes(fileIdOf(path))) {
    throw new InputError(`--out ${quote(path)} would overwrite the results. Choose another file.`)
  }
  // Saving replaces the file, which must not happen to a pipe or to the link that leads to it.
  const existing = statsOf(path)
  if (existing && !existing.isFile()) {
    throw new InputError(
      `--out ${quote(path)} is not a plain file. Leave out --out, and redirect the output.`,
    )
  }
  await saveReport(existing ? realpathSync(path) : path, text, (earlier) => look.test(earlier))
}

async function saveCharts(results: Results[], folder: string | undefined, inputs: string[]): Promise<void> {
  if (folder === undefined || (!isFolder(folder) && (existsSync(folder) || extname(folder) !== ''))) {
    throw new InputError(
      '--format charts writes a file for each chart. Give --out a folder, such as charts/.',
    )
  }
  const { renderCharts } = await import('@hkv/report/internal')
  const charts = await renderCharts(results)
  for (const [name, svg] of charts) await save(join(folder, name), svg, FORMATS.svg.look, inputs)
  process.stderr.write(`Wrote ${charts.size} SVG files to ${printable(folder)}\n`)
}

export class Report extends BaseCommand {
  static override summary = 'Render saved results'
  static override description = 'Several files make one report.'
  static override strict = false
  static override args = {
    results: Args.string({ required: true, ignoreStdin: true, description: 'results.json, or its folder' }),
  }
  static override examples = [
    '<%= config.bin %> report out/results.json --format markdown',
    '<%= config.bin %> report optane.json cxl.json --out report.html',
    '<%= config.bin %> report out --format charts --out charts/',
    '<%= config.bin %> report out --format github-bigger --metrics throughput',
  ]
  static override flags = {
    format: Flags.string({
      options: [...Object.keys(FORMATS), 'charts'],
      description: 'What to render (default: by the extension of --out, or else table)',
    }),
    out: Flags.string({ helpValue: 'FILE|DIR', description: 'Write there; "-" is stdout, the default' }),
    metrics: listFlag({
      multiple: true,
      multipleNonGreedy: true,
      helpValue: 'NAME',
      description: 'For a dashboard format: only these metrics, such as throughput,latency-p99',
    }),
    verbose: verboseFlag,
  }

  async run(): Promise<void> {
    const { flags, argv } = await this.parse(Report)
    const { readResults } = await import('@hkv/bench')
    const { resultsFileAt } = await import('@hkv/bench/internal')
    const { render } = await import('@hkv/report')
    const out = flags.out === '-' ? undefined : flags.out
    const inputs = (argv as string[]).map(resultsFileAt)
    const format = flags.format ?? formatFor(out)
    const metrics = itemsOf(flags.metrics, '--metrics')
    if (metrics && !DASHBOARDS.includes(format)) {
      throw new InputError(
        `--metrics is for the dashboard formats. Give --format ${DASHBOARDS.join(' or ')}.`,
      )
    }
    const results = inputs.map(readResults)
    if (format === 'charts') return saveCharts(results, out, inputs)
    const text = await render(results, format, { verbose: flags.verbose, metrics })
    if (out === undefined) return this.print(text)
    const { fileName, look } = FORMATS[format]
    await save(isFolder(out) ? join(out, fileName) : out, text, look, inputs)
  }
}
