// What a page has room to say beside the figures: the systems, each finding, and what was run.
import type { Results, Run } from '@hkv/bench'
import type { Comparison } from '../analysis/comparison.js'
import { findingOf } from '../analysis/findings.js'
import { notesAcross, workloadsNamed } from '../analysis/notes.js'
import { isOnModel, publishedWinnersOf } from '../analysis/published.js'
import { describeSetting } from '../analysis/settings.js'
import { type Block, chapter, entries, list, notice, section } from '../blocks.js'
import { groupBy, present, sentences, sum, unique } from '../text/lists.js'
import { listOf, plural } from '../text/numbers.js'

export function troubleNotice(runs: Run[]): Block {
  const [failed, skipped] = ['failed', 'skipped'].map(
    (status) => runs.filter((run) => run.status === status).length,
  )
  const troubles = present(
    failed > 0 && `${plural(failed, 'run')} failed`,
    skipped > 0 && `${plural(skipped, 'run')} ${skipped === 1 ? 'was' : 'were'} skipped`,
  )
  return notice(troubles.length > 0 && `${listOf(troubles)}. The notes under Findings say why.`)
}

/** Empty for results that do not record what their systems are. */
export function systemsChapter(comparisons: Comparison[]): Block {
  const rows = comparisons.flatMap((comparison) => comparison.rows)
  const described = groupBy(rows, ({ system }) => system).flatMap(([row]) => {
    const [{ description, durable }] = row.runs
    const marks = [
      row.isReference && '(a reference, which never wins)',
      durable && '(durable)',
      isOnModel(row) && "(hkv's own)",
    ]
    return description ? { term: row.system, text: sentences(description, ...marks), series: [row] } : []
  })
  return chapter('systems', 'The systems', entries(described))
}

export function findingsChapter(comparisons: Comparison[]): Block {
  const findings = comparisons.map((comparison) => {
    const [text = 'No design has figures to rank.', ...more] = findingOf(comparison)
    const { title, mix, winners } = comparison
    const published = publishedWinnersOf(comparison)
    const series = published.length > 0 ? published : winners
    return { term: `Workload ${title}`, aside: mix, text, more: sentences(...more), series }
  })
  return chapter('findings', 'Findings', entries(findings), section('Notes', list(notesAcross(comparisons))))
}

export function runChapter({ runs, command, hkvVersion }: Results, comparisons: Comparison[]): Block {
  const settings = groupBy(comparisons, ({ sample }) => describeSetting(sample)).map((same) => ({
    term: workloadsNamed(same),
    text: describeSetting(same[0].sample),
  }))
  const seeds = unique(runs.map(({ seed }) => seed))
  const total = (name: keyof Run['verified']): number => sum(runs.map(({ verified }) => verified[name] ?? 0))
  const checked = sentences(
    `${plural(total('reads'), 'read')} against the value last written, of which ${total('wrong')} wrong.`,
    total('spotChecked') > 0 &&
      `For ${plural(total('spotChecked'), 'read')}, only the length and first bytes.`,
  )
  const seedEntry = { term: seeds.length === 1 ? 'Seed' : 'Seeds', text: seeds.join(', ') }
  const text = `With hkv ${hkvVersion}, this gives the same figures on any machine:`
  const facts = entries([...settings, seedEntry, { term: 'Checked', text: checked }])
  return chapter('run', 'What was run', facts, !!command && { kind: 'command', text, command })
}
