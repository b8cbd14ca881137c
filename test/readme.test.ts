// Runs each JavaScript example of the READMEs and the programs' page as it stands, in a project that has the built packages.
import { spawnSync } from 'node:child_process'
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { LIBRARIES, ROOT } from '../scripts/workspace.js'

const project = mkdtempSync(join(tmpdir(), 'hkv-readme-'))
afterAll(() => rmSync(project, { recursive: true }))

for (const parent of ['@hkv', 'hkv/bundle']) {
  mkdirSync(join(project, 'node_modules', parent), { recursive: true })
  for (const { name, folder } of LIBRARIES)
    symlinkSync(folder, join(project, 'node_modules', parent, name), 'junction')
}
cpSync(join(ROOT, 'package.json'), join(project, 'node_modules/hkv/package.json'))

test.for(
  ['README.md', 'docs/programs.md', ...LIBRARIES.map(({ name }) => `packages/${name}/README.md`)].map(
    (path) => [path],
  ),
)('%s has examples that run', ([path]) => {
  expect(existsSync(join(ROOT, path)), `${path} exists`).toBe(true)
  const examples = [...readFileSync(join(ROOT, path), 'utf8').matchAll(/^```js\r?\n(.*?)^```/gms)]
  expect(examples.length, 'js blocks').toBeGreaterThan(0)
  for (const [, source] of examples) {
    const cwd = mkdtempSync(join(project, 'example-'))
    writeFileSync(join(cwd, 'example.mjs'), source)
    const { status, stderr } = spawnSync(process.execPath, ['example.mjs'], {
      cwd,
      encoding: 'utf8',
      timeout: 100_000,
    })
    expect(status, `${source}\n${stderr}`).toBe(0)
  }
})
