// The HTML report: the answer and its picture, then the findings and what was run, the charts, and every figure.
import type { Results, Run } from '@hkv/bench'
import { answerOf } from '../analysis/answer.js'
import { assumptionsLine } from '../analysis/assumptions.js'
import {
  type Comparison,
  comparisonsOf,
  describeMix,
  describeSetting,
  describeShared,
  groupBy,
  labelOf,
  winnersOf,
} from '../analysis/comparison.js'
import {
  errorNotice,
  findingOf,
  incompleteNotice,
  MODELLED_NOTICE,
  notesAcross,
  notesOf,
  workloadsNamed,
} from '../analysis/findings.js'
import { designCaveat } from '../analysis/published.js'
import {
  costGrid,
  type Grid,
  HOST_LEGEND,
  hostGrid,
  legendOf,
  memoryGrid,
  speedGrid,
} from '../tables/grids.js'
import { listOf, plural } from '../text/numbers.js'
import { HATCHES } from './bar-charts.js'
import { chartSections, type Section } from './chart-sections.js'
import { Gallery } from './gallery.js'
import { highlightCss } from './lines.js'
import { Looks, swatch } from './looks.js'
import { type Content, type Html, html } from './markup.js'
import { openingSections } from './opening.js'
import { htmlGrid, page } from './page.js'
import { TILES_CSS } from './tiles.js'

const CSS = `
.pair{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(520px,100%),1fr));gap:0 32px}
.pair>*{min-width:0}
.pair .wide .plot{max-width:640px}
.pair :is(th,td){padding-inline:6px}
.opening h3{font-size:.9375rem;margin-top:1em}
.opening figure{margin-top:1em}
.opening .scroll{margin:.3em 0}
.opening p,main>p,header p{max-width:none}
header p{margin:.35em 0}
@media (max-width:600px){header p{font-size:.875rem}header .small{font-size:.75rem}.pair :is(th,td){padding:5px 3px;font-size:.6875rem}.pair .swatch{display:none}}
.compact>div{padding:4px 0}
.aside{display:inline-block;font-weight:400;font-size:.8125rem;color:var(--muted)}
.swatch{width:12px;height:12px;margin-right:6px;flex:none;vertical-align:-1px}
.key{display:flex;flex-wrap:wrap;gap:0 14px;font-size:.8125rem}
.key{position:sticky;top:0;z-index:1;padding:6px 0;background:var(--paper)}
.key:has(>:nth-child(9)){position:static}
.key>*{display:flex;align-items:center;min-height:24px}
.key label{gap:5px;cursor:pointer}
.key input{margin:0}
.key .plot{width:30px}
.wide .plot{margin:12px 0}
dl{margin:1em 0}
dl>div{padding:8px 0;border-top:1px solid var(--rule)}
dt{font-weight:600}
dd{margin:0}
details{border-bottom:1px solid var(--rule)}
@media (min-width:860px){
dl>div{display:grid;grid-template-columns:13em 1fr;gap:24px}
dt .aside{display:block}
.key:has(>:nth-child(9)){position:sticky}
.key:has(>:nth-child(21)){position:static}
}
`

const entry = (term: Content, description: Content): Html =>
  html`<div><dt>${term}</dt><dd>${description}</dd></div>`

function finding(comparison: Comparison, looks: Looks): Html {
  const [verdict = 'No design has figures to rank.', ...rest] = findingOf(comparison)
  const swatches = winnersOf(comparison).map((row) => swatch(looks.of(row).colour))
  return entry(
    html`Workload ${comparison.title} <span class="aside">${describeMix(comparison)}</span>`,
    html`${swatches}${verdict} <div class="small muted">${rest.join(' ')}</div>`,
  )
}

function findings(comparisons: Comparison[], looks: Looks): Html {
  const notes = notesAcross(comparisons).map(({ where, text }) => html`<li><b>${where}.</b> ${text}</li>`)
  return html`<dl>${comparisons.map((comparison) => finding(comparison, looks))}</dl>
    ${notes.length > 0 && html`<h3 id="notes">Notes</h3><ul class="small">${notes}</ul>`}`
}

/** Nothing for results that do not record what their systems are. */
function systems(runs: Run[], looks: Looks): Section[] {
  const entries = groupBy(runs, ({ system }) => system).flatMap(([run]) => {
    const { colour } = looks.ofSystem(run.system, labelOf(run))
    const remarks = [
      run.reference && 'a reference, which never wins',
      run.durable && 'durable',
      run.designedOnModel && "hkv's own",
    ]
    const aside = html`<span class="muted">${remarks.map((remark) => remark && ` (${remark})`)}</span>`
    return run.description ? entry([swatch(colour), run.system], [run.description, aside]) : []
  })
  return entries.length > 0
    ? [{ id: 'systems', title: 'The systems', body: html`<dl class="small compact">${entries}</dl>` }]
    : []
}

function whatWasRun({ runs, command, hkvVersion }: Results, comparisons: Comparison[]): Html {
  const seeds = [...new Set(runs.map(({ seed }) => seed))]
  const settings = groupBy(comparisons, ({ sample }) => describeSetting(sample)).map((same) =>
    entry(workloadsNamed(same), describeSetting(same[0].sample)),
  )
  const reads = runs.reduce((sum, { verified }) => sum + verified.reads, 0)
  const wrong = runs.reduce((sum, { verified }) => sum + verified.wrong, 0)
  const spotChecked = runs.reduce((sum, { verified }) => sum + (verified.spotChecked ?? 0), 0)
  const inPart =
    spotChecked > 0 ? ` For ${plural(spotChecked, 'read')}, only the length and first bytes.` : ''
  return html`<dl class="small">
    ${settings}
    ${entry(seeds.length === 1 ? 'Seed' : 'Seeds', seeds.join(', '))}
    ${entry('Checked', `${plural(reads, 'read')} against the value last written, of which ${wrong} wrong.${inPart}`)}
    </dl>
    ${command && html`<p>With hkv ${hkvVersion}, this gives the same figures on any machine:</p><pre><code>${command}</code></pre>`}`
}

function tables(comparisons: Comparison[], looks: Looks): Html {
  const block = (comparison: Comparison): Html => {
    const title = `Workload ${comparison.title}`
    const table = (grid: Grid, label: string): Html =>
      htmlGrid(grid, label, (cell, column, row) => [
        column === 0 && swatch(looks.of(comparison.rows[row]).colour),
        cell,
      ])
    return html`<details${comparison === comparisons[0] && html` open`}><summary>${title}</summary>
      ${table(speedGrid(comparison), title)}
      ${table(memoryGrid(comparison), `${title}: use of memory`)}
      ${table(costGrid(comparison), `${title}: price, power and wear at full size`)}
      <ul class="small">${notesOf(comparison).map((note) => html`<li>${note}</li>`)}</ul></details>`
  }
  return html`<p class="small muted">${legendOf(comparisons)} Price, power and wear are those of the full size.</p>
    ${comparisons.map(block)}`
}

function warnings({ runs, plannedRuns }: Results): Html[] {
  const countOf = (status: string): number => runs.filter((run) => run.status === status).length
  const [failed, skipped] = [countOf('failed'), countOf('skipped')]
  const troubles = [
    failed > 0 ? `${plural(failed, 'run')} failed` : [],
    skipped > 0 ? `${plural(skipped, 'run')} ${skipped === 1 ? 'was' : 'were'} skipped` : [],
  ].flat()
  return [
    incompleteNotice(runs.length, plannedRuns),
    troubles.length > 0 && html`${listOf(troubles)}. <a href="#notes">The notes say why.</a>`,
  ].flatMap((text) => (text ? html`<p class="notice">${text}</p>` : []))
}

function sectionsOf(results: Results, comparisons: Comparison[], gallery: Gallery): Section[] {
  const { looks } = gallery
  const host = hostGrid(results.runs)
  const [overview, ...others] = openingSections(comparisons, gallery)
  const isEarly = ({ id }: Section): boolean => id === 'cost' || id === 'overview'
  const hostSection = {
    id: 'host',
    title: 'Host speed',
    body: html`<p>${HOST_LEGEND}</p>${htmlGrid(host, 'Host speed')}`,
  }
  return [
    ...(overview ? [overview] : []),
    ...others.filter(isEarly),
    ...systems(results.runs, looks),
    { id: 'findings', title: 'Findings', body: findings(comparisons, looks) },
    { id: 'run', title: 'What was run', body: whatWasRun(results, comparisons) },
    ...others.filter((section) => !isEarly(section)),
    ...chartSections(comparisons, gallery),
    { id: 'tables', title: 'Tables', body: tables(comparisons, looks) },
    ...(host.rows.length > 0 ? [hostSection] : []),
  ]
}

const galleryFor = (comparisons: Comparison[]): Gallery =>
  new Gallery(new Looks(comparisons.flatMap(({ rows }) => rows)))

export function toHtml(results: Results): string {
  const { runs } = results
  const comparisons = comparisonsOf(runs)
  const gallery = galleryFor(comparisons)
  const [opening, ...sections] = sectionsOf(results, comparisons, gallery)
  const { verdict, published, warnings: cautions, details } = answerOf(comparisons)
  const countOf = (name: 'system' | 'workload'): string =>
    plural(new Set(runs.map((run) => run[name])).size, name)
  const title = `${countOf('system')} on ${countOf('workload')}`
  const body = html`${HATCHES}<header><p class="muted small">${['hkv', title, describeShared(runs)].filter(Boolean).join(' · ')}</p>
    <h1 class="verdict">${verdict}</h1>
    ${published && html`<p>${published}</p>`}
    ${cautions.length > 0 && html`<p class="bad">${cautions.join(' ')}</p>`}
    <p class="muted small">${[MODELLED_NOTICE, ...designCaveat(runs)].join(' ')}</p></header>
    <section id="${opening.id}" class="opening" aria-label="${opening.title}">${opening.body}</section>
    ${warnings(results)}
    <p>${details.join(' ')}</p>
    <p class="muted small">${assumptionsLine(runs)} ${errorNotice(runs)}</p>
    <nav class="small" aria-label="Sections">${sections.map(({ id, title }) => html`<a href="#${id}">${title}</a>`)}</nav>
    ${sections.map(({ id, title, body }) => html`<section id="${id}"><h2>${title}</h2>${body}</section>`)}`
  return page(`hkv: ${title}`, body, CSS + TILES_CSS + highlightCss(gallery.looks.all))
}

export function toCharts(results: Results): Map<string, string> {
  const { runs } = results
  const comparisons = comparisonsOf(runs)
  const gallery = galleryFor(comparisons)
  sectionsOf(results, comparisons, gallery)
  const shared = describeShared(runs)
  return gallery.files(
    [shared && `${shared}.`, assumptionsLine(runs), MODELLED_NOTICE, ...designCaveat(runs)]
      .filter(Boolean)
      .join(' '),
  )
}
