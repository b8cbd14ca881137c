// Remakes reports/ and what the manual quotes from it. Usage: npm run reports [-- default|map|papers|policies|production|servers|planning]
import { execFileSync } from 'node:child_process'
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { remakeExplainPage } from './explain-page.js'
import { replaceBetween } from './marks.js'
import { remakePlanningPage } from './planning-page.js'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))
const hkv = (line, ...words) =>
  execFileSync(process.execPath, ['apps/cli/bin/run.js', ...line.split(' '), ...words], {
    stdio: ['ignore', 'ignore', 2],
  })

/** Replaces what a page holds between two marks by the first match in a report. */
function quoteIn(page, mark, report, pattern) {
  const [text] = pattern.exec(readFileSync(report, 'utf8'))
  replaceBetween(page, mark, `${text.trim()}\n`)
}

/** hkv would set the old files aside, but git has them. */
function clear(folder, ...names) {
  for (const name of [...names, 'results.json', 'summary.md', 'report.html']) {
    rmSync(`${folder}/${name}`, { force: true })
  }
}

/** Keeps one of a report's charts beside it. */
function keepChart(folder, name) {
  const charts = mkdtempSync(join(tmpdir(), 'hkv-charts-'))
  hkv(`report ${folder} --format charts --out`, charts)
  copyFileSync(join(charts, name), join(folder, name))
  rmSync(charts, { recursive: true })
}

const REPORTS = {
  default() {
    clear('reports/default')
    hkv('bench --out reports/default')
    keepChart('reports/default', 'cost.svg')
    remakeExplainPage()
    quoteIn('README.md', 'finding', 'reports/default/summary.md', /^\*\*.*\n(?:\n(?:- .*\n)+)?/m)
    quoteIn('README.md', 'error', 'reports/default/summary.md', /Against real hardware.*/)
    quoteIn('README.md', 'throughput', 'reports/default/summary.md', /^(?:\|.*\n)+/m)
  },
  map() {
    clear('reports/map')
    const systems = 'hmcached,tarmac,fogcached,swapkv,hdnh,kiln,dram-index,dram-only'
    // A value has ten fields. Small miniatures keep the 288 cells to a few minutes.
    hkv(
      `bench --system ${systems} --workload a --records 8000 --ops 24000 -p fieldlength=10,100,400 ` +
        '--threads 4,32 --dram 10%,25%,50% --device optane,cxl --out reports/map',
    )
    keepChart('reports/map', 'map.svg')
    for (const name of ['results.json', 'report.html']) rmSync(`reports/map/${name}`)
  },
  policies() {
    clear('reports/policies')
    hkv(
      'bench --system policies,plain --workload a,b,hotspot,d,dynamic --records 20000 --out reports/policies',
    )
    rmSync('reports/policies/results.json')
  },
  production() {
    clear('reports/production')
    // With the smallest values, several systems' indexes alone take more than a quarter of the data's size.
    hkv('bench --workload production --dram 25%,60% --out reports/production')
    rmSync('reports/production/results.json')
  },
  servers() {
    clear('reports/servers')
    const placements = ['', '+slow', '+interleave', '+linux', '+flat']
    const servers = ['redis', 'memcached'].flatMap((store) =>
      placements.map((placement) => store + placement),
    )
    // Flat Memory Mode pairs all of a server's pages only once DRAM holds half of them, which 60% of the data does.
    hkv(
      `bench --system ${servers},hmcached,tarmac,fogcached,swapkv,hdnh --workload b --records 10000 --ops 100000 ` +
        '--device cxl --dram 25%,60% --overhead embedded,network --out reports/servers',
    )
    rmSync('reports/servers/results.json')
  },
  planning: remakePlanningPage,
  papers() {
    clear('reports/papers', 'claims.json')
    hkv('reproduce --out reports/papers')
    rmSync('reports/papers/results.json')
    quoteIn('docs/trust.md', 'claims', 'reports/papers/summary.md', /^Claims about .*/m)
  },
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(REPORTS)
if (names.every((name) => Object.hasOwn(REPORTS, name))) for (const name of names) await REPORTS[name]()
else {
  console.error(`The reports are: ${Object.keys(REPORTS).join(', ')}.`)
  process.exitCode = 2
}
