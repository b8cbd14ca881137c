// Remakes the plots and the tables of errors in docs/trust.md, and the errors that devices state.
// Usage: npm run docs:model
import { execSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import {
  RECORDED_TWINS,
  validateStores,
  validateTiered,
  validateTwins,
} from '../packages/bench/dist/internal.js'
import { errorsByDevice, runProbe, validateModel } from '../packages/probe/dist/index.js'
import { html, Plot, plotSvg, SERIES_COLOURS, svgFile } from '../packages/report/dist/html/index.js'
import { accuracyGrid, markdownGrid } from '../packages/report/dist/internal.js'
import { formatSize } from '../packages/text/dist/index.js'
import { replaceBetween } from './marks.js'

const DOCS = new URL('../docs/', import.meta.url)
const [WIDTH, HEIGHT, HEADING] = [380, 250, 20]
const validation = validateModel([await validateStores(), await validateTwins(RECORDED_TWINS)])

/** `perDoubling` values to each doubling, from one power of two to another. */
const powers = (from, to, perDoubling = 1) =>
  Array.from({ length: (to - from) * perDoubling + 1 }, (_, step) => 2 ** (from + step / perDoubling))
const bytesAxis = (label, ticks) => ({ type: 'log', base: 2, label, ticks, tickFormat: formatSize })

const AXES = {
  threads: { label: 'threads', ticks: [1, 4, 8, 12, 16, 20, 24] },
  sizeBytes: bytesAxis('access size', [64, 256, 1024, 4096, 16_384]),
  workingSetBytes: bytesAxis('working set', [2 ** 12, 2 ** 16, 2 ** 20, 2 ** 24, 2 ** 30]),
}
const OPS = ['read', 'ntstore', 'clwb']
const LABELS = {
  bandwidthGiBps: 'GiB/s',
  meanLatencyNs: 'ns a line',
  writeAmplification: 'write amplification',
}

/** An experiment's measurements as dots, on the model's curve for each operation as `setting` takes `values`. */
function panel(title, experiment, device, setting, values, keep = () => true) {
  const rows = validation.rows.filter(
    (row) => row.experiment === experiment && row.probe.device === device && !row.probe.tier && keep(row),
  )
  const [{ metric }] = rows
  const curves = OPS.flatMap((op) => {
    const probe = rows.find((row) => row.probe.op === op)?.probe
    return probe
      ? values.map((x) => ({ series: op, x, y: runProbe({ ...probe, [setting]: x })[metric] }))
      : []
  })
  const dots = rows.map(({ probe, measured }) => ({ series: probe.op, x: probe[setting], y: measured }))
  return chart(title, AXES[setting], LABELS[metric], OPS, curves, dots)
}

/** Each point is `{ series, x, y }`. `names` are the series, in the order of their colours. */
function chart(title, xAxis, yLabel, names, curves, dots) {
  const options = {
    width: WIDTH,
    height: HEIGHT,
    marginRight: 24,
    marginBottom: 36,
    x: { ...xAxis, labelArrow: 'none' },
    y: { label: yLabel, labelArrow: 'none', zero: true, nice: true, grid: true },
    color: { domain: names, range: SERIES_COLOURS },
    marks: [
      Plot.line(curves, { x: 'x', y: 'y', stroke: 'series' }),
      Plot.dot(dots, { x: 'x', y: 'y', fill: 'series', r: 3.5 }),
    ],
  }
  return html`<text y="10" font-weight="600">${title}</text><g transform="translate(0,${HEADING})">${plotSvg(options, title)}</g>`
}

function save(name, label, panels, names = OPS) {
  const swatches = names.map(
    (each, index) => html`<tspan fill="${SERIES_COLOURS[index]}">● ${each}   </tspan>`,
  )
  const key = html`<text y="10">${swatches}Dots are hardware; lines are the model.</text>`
  const placed = panels.map(
    (each, index) => html`<g transform="translate(${index * WIDTH},${HEADING + 6})">${each}</g>`,
  )
  writeFileSync(
    new URL(`model/${name}.svg`, DOCS),
    svgFile(label, panels.length * WIDTH, HEIGHT + 2 * HEADING + 6, [key, ...placed]),
  )
}

mkdirSync(new URL('model/', DOCS), { recursive: true })
const THREADS = [1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 20, 24]
save('threads', 'Bandwidth against threads', [
  panel('Sequential 256 B, six DIMMs', 'bandwidth by threads', 'optane', 'threads', THREADS),
  panel('Sequential 256 B, one DIMM', 'bandwidth by threads', 'optane-1dimm', 'threads', THREADS),
])
save('sizes', 'Bandwidth against access size', [
  panel(
    'Random, six DIMMs (16, 4 and 12 threads)',
    'bandwidth by size',
    'optane',
    'sizeBytes',
    powers(6, 14),
    (row) => row.probe.threads > 1,
  ),
  panel(
    'Random, one DIMM (4, 1 and 2 threads)',
    'bandwidth by size',
    'optane-1dimm',
    'sizeBytes',
    powers(6, 14),
  ),
])
const wholeLines = powers(12, 20, 4).map((bytes) => 256 * Math.round(bytes / 256))
save('working-sets', 'Latency and write amplification against working set', [
  panel('Pointer chase, one DIMM', 'pointer chase', 'optane-1dimm', 'workingSetBytes', powers(12, 30)),
  panel(
    'Half a media line at a time, one DIMM',
    'write buffer',
    'optane-1dimm',
    'workingSetBytes',
    wholeLines,
  ),
])

const cxlRows = validation.sections.find(({ name }) => name === 'cxl').rows
const CHASE = { device: 'cxl', op: 'read', pattern: 'chase', sizeBytes: 64, threads: 1 }
const upTo = (most) => Array.from({ length: most + 1 }, (_, count) => count)
const onOneCard = ({ probe }) => probe.device === 'cxl' && !probe.dimms && !probe.tier

/** One card's bandwidth each way, as some of `threads` write and the rest read. */
function mixPanel(threads) {
  const names = { readGiBps: 'reads', writeGiBps: 'writes' }
  const curves = upTo(threads).flatMap((x) => {
    const { background } = runProbe({ ...CHASE, readers: threads - x, writers: x })
    return Object.entries(names).map(([metric, series]) => ({ series, x, y: background[metric] }))
  })
  const dots = cxlRows
    .filter(
      (row) => onOneCard(row) && row.metric in names && row.probe.readers + row.probe.writers === threads,
    )
    .map(({ metric, probe, measured }) => ({ series: names[metric], x: probe.writers, y: measured }))
  const xAxis = {
    label: 'threads that write',
    ticks: upTo(4).map((quarter) => (quarter * threads) / 4),
    tickFormat: 'd',
  }
  return chart(`One card, ${threads} threads`, xAxis, 'GiB/s', Object.values(names), curves, dots)
}
save(
  'cxl-mixes',
  'CXL bandwidth against the mix of readers and writers',
  [mixPanel(4), mixPanel(16)],
  ['reads', 'writes'],
)

const LOADS = ['readers', 'writers', 'idle']
const loadOf = ({ readers, writers }) => (readers ? 'readers' : writers ? 'writers' : 'idle')

function loadedPanel() {
  const curves = ['readers', 'writers'].flatMap((series) =>
    [0, 1, 2, 3, 4, 6, 8, 16, 31].map((x) => ({
      series,
      x,
      y: runProbe({ ...CHASE, dimms: 2, [series]: x }).meanLatencyNs,
    })),
  )
  const dots = cxlRows
    .filter(({ metric, probe }) => metric === 'meanLatencyNs' && probe.dimms === 2)
    .map(({ probe, measured }) => ({
      series: loadOf(probe),
      x: probe.readers ?? probe.writers ?? 0,
      y: measured,
    }))
  return chart('Mean latency, two cards', { label: 'streaming threads' }, 'ns', LOADS, curves, dots)
}

function tailPanel() {
  const labels = { p50: '50', p90: '90', p99: '99', p999: '99.9' }
  const rows = cxlRows.filter((row) => row.metric in labels)
  const points = (figure) =>
    rows.map((row) => ({ series: loadOf(row.probe), x: labels[row.metric], y: row[figure] }))
  const xAxis = { label: 'percentile', type: 'point', domain: Object.values(labels) }
  return chart(
    'One card, idle and beside eight readers',
    xAxis,
    'ns',
    LOADS,
    points('modelled'),
    points('measured'),
  )
}
save('cxl-latency', 'CXL latency under load, and its tail', [loadedPanel(), tailPanel()], LOADS)

const storeRows = validation.sections.find(({ name }) => name === 'stores').rows
const REQUESTS = ['insert', 'get', 'get absent', 'update']

/** Throughput against threads, for each kind of request in `experiments`. */
function storePanel(title, experiments) {
  const rows = storeRows.filter(({ experiment }) => experiments.includes(experiment))
  const points = (figure) => rows.map((row) => ({ series: row.phase, x: row.threads, y: row[figure] }))
  const xAxis = { label: 'threads', domain: [1, 40], ticks: [1, 8, 16, 24, 32, 40] }
  return chart(title, xAxis, 'Mops/s', REQUESTS, points('modelled'), points('measured'))
}
save(
  'stores',
  'Throughput of whole stores against threads',
  [
    storePanel('CCEH, reads', ['CCEH gets', 'CCEH absent gets']),
    storePanel('CCEH, writes', ['CCEH inserts', 'CCEH updates']),
    storePanel('Viper', ['Viper inserts']),
  ],
  REQUESTS,
)

const page = new URL('trust.md', DOCS)
for (const section of [...validation.sections, await validateTiered()])
  replaceBetween(page, `${section.name} errors`, `${markdownGrid(accuracyGrid(section))}\n`, 'errors')

const stated = 'packages/probe/src/measured-errors.ts'
const root = new URL('..', import.meta.url)
const source = readFileSync(new URL(stated, root), 'utf8')
writeFileSync(
  new URL(stated, root),
  source.replace(
    /(?<== ).*/s,
    JSON.stringify(errorsByDevice(validation.sections.filter(({ name }) => name !== 'twins'))),
  ),
)
execSync(`npx biome format --write ${stated}`, { cwd: root })
