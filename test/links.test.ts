import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { expect, test } from 'vitest'
import { LIBRARIES, ROOT } from '../scripts/workspace.js'

const docs = join(ROOT, 'docs')
const PAGES = [
  ...[ROOT, ...LIBRARIES.map(({ folder }) => folder)].map((folder) => join(folder, 'README.md')),
  ...readdirSync(docs).flatMap((name) => (name.endsWith('.md') ? join(docs, name) : [])),
]

const proseOf = (page) => readFileSync(page, 'utf8').replace(/^```.*?^```/gms, '')
const linksIn = (page) => [...proseOf(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link)

/** As GitHub names them. */
const anchorsIn = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split('#')
  const target = path ? join(dirname(page), path) : page
  return existsSync(target) && (!anchor || anchorsIn(target).includes(anchor))
}

test('every link of the manual leads to a file, and to a heading in it', () => {
  const broken = PAGES.flatMap((page) =>
    linksIn(page)
      .filter((link) => !leadsSomewhere(page, link))
      .map((link) => `${relative(ROOT, page)}: ${link}`),
  )
  expect(broken).toEqual([])
})

test('the README links to every page', () => {
  const linked = linksIn(PAGES[0]).map((link) => join(ROOT, link.split('#')[0]))
  expect(PAGES.filter((page) => dirname(page) === docs && !linked.includes(page))).toEqual([])
})
