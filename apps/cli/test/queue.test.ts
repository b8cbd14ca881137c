import { existsSync, mkdirSync, rmSync } from 'node:fs'
import { Redis } from 'ioredis'
import { expect, test, vi } from 'vitest'
import { HOST, need, startRedis } from '../../../packages/server/test/support/processes.js'
import { mapSystem, modelledPart, workspace } from './hkv.js'

const { hkv, start, path, write } = workspace()
const SMALL = '--workload a --records 500 --ops 1000 --json'

async function queueFlag(skip) {
  need(skip, 'redis-server')
  return `--queue redis://${HOST}:${await startRedis()}`
}

test("results equal a local run's, and a worker ends cleanly", async ({ skip }) => {
  const queue = await queueFlag(skip)
  const worker = start(`worker ${queue}`)
  const line = `bench --system hmcached,nvm-only ${SMALL}`
  const queued = await hkv(`${line} ${queue}`)
  expect(queued.status).toBe(0)
  expect(modelledPart(queued.stdout)).toEqual(modelledPart((await hkv(line)).stdout))
  worker.child.kill('SIGTERM')
  expect(await worker.ended).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Finished hmcached'),
  })
})

test("a killed worker's cell is run again", async ({ skip }) => {
  const queue = await queueFlag(skip)
  const hangOnce = `const fs = process.getBuiltinModule('node:fs')
    if (!fs.existsSync('began')) fs.writeFileSync('began', ''), Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)`
  write('hangs.mjs', mapSystem('hangs', hangOnce))
  const first = start(`worker ${queue} --system ./hangs.mjs`)
  const bench = start(`bench --system ./hangs.mjs ${SMALL} ${queue}`)
  await vi.waitUntil(() => existsSync(path('began')), 100_000)
  first.child.kill('SIGKILL')
  const second = start(`worker ${queue} --system ./hangs.mjs`)
  expect(JSON.parse((await bench.ended).stdout).runs).toMatchObject([{ status: 'ok' }])
  second.child.kill('SIGKILL')
})

test('a worker refuses code that it was not given, and a trace that it lacks', async ({ skip }) => {
  const queue = await queueFlag(skip)
  mkdirSync(path('traces'))
  const worker = start(`worker ${queue} --traces traces`)
  write('own.mjs', mapSystem('own', "process.getBuiltinModule('node:fs').writeFileSync('ran', '')"))
  write('keys.txt', 'a\nb\na\n')
  const line = `bench --system ./own.mjs,dram-only --trace keys.txt --json ${queue}`
  const refused = await hkv(line)
  expect(refused.status).toBe(1)
  expect(refused.stderr).toMatch(/own failed.*loads no code.*dram-only failed.*has no trace/s)

  write('traces/keys.txt', 'a\nb\na\n')
  expect(JSON.parse((await hkv(line)).stdout).runs).toMatchObject([{ status: 'failed' }, { status: 'ok' }])
  expect(existsSync(path('ran'))).toBe(false)
  worker.child.kill('SIGKILL')
  rmSync(path('traces'), { recursive: true })
})

test('when Redis stops answering, bench says so, and Ctrl-C keeps what is done', async ({ skip }) => {
  const queue = await queueFlag(skip)
  const worker = start(`worker ${queue} --jobs 1`)
  write('absent.mjs', mapSystem('absent'))
  const bench = start(`bench --system nvm-only,./absent.mjs ${SMALL} ${queue} --out silent`)
  await vi.waitUntil(() => existsSync(path('silent/results.json')), 100_000)
  const redis = new Redis(queue.split(' ')[1])
  await redis.call('CLIENT', 'PAUSE', 100_000).finally(() => redis.disconnect())
  for (const { child, output } of [bench, worker]) {
    await vi.waitUntil(() => output.stderr.includes('has stopped answering'), 30_000)
    child.kill('SIGINT')
  }
  const { status, stdout } = await bench.ended
  expect([status, (await worker.ended).status]).toEqual([130, 0])
  expect(JSON.parse(stdout).runs[0]).toMatchObject({ system: 'nvm-only', status: 'ok' })
})

test('a queue that cannot be used is named without its password', async ({ skip }) => {
  const url = (await queueFlag(skip)).replace('//', '//nobody:secret@')
  for (const flag of [url, '--queue secret']) {
    const { stderr, status } = await hkv(`worker ${flag}`)
    expect(status).toBe(2)
    expect(stderr).toMatch(/Redis/)
    expect(stderr).not.toContain('secret')
  }
})
