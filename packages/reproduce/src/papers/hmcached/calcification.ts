// Section 4.6: five phases alternate between two data sets whose sizes fall into different classes.
import { type CellSpec, type Claim, change, type Experiment, type Figures } from '../../paper.js'
import { signed } from '../wording.js'
import { GET_PERCENTS, type GetPercent, KEY_BYTES, mixOf, THREADS } from './setup.js'

const POLICIES = { HMCached: 'benefit', 'HMCached-PSA': 'psa', 'HMCached-Calcific': 'none' }
const PHASES = ['A', 'B', 'A', 'B', 'A']
const RECORDS_PER_DATA_SET = 10_000
const REQUESTS_PER_PHASE = 240_000
/** The paper's 120 million requests over its 30 million. */
const ROUNDS_PER_PHASE = 4
/** Not in the paper: it shows what waiting for a round costs. */
const EAGER = 'HMCached with 16 rounds a phase'
const B_PHASES = [2, 4]
const RETURN_PHASES = [3, 5]

function cellOf(reassignment: string, gets: GetPercent, scale: number, rounds = ROUNDS_PER_PHASE): CellSpec {
  const records = RECORDS_PER_DATA_SET * scale
  const ops = REQUESTS_PER_PHASE * scale
  return {
    system: 'hmcached',
    options: { reassignment, decayPeriod: ops / rounds },
    workload: {
      definition: {
        version: 1,
        name: `calcification at ${gets}% GET`,
        keySize: KEY_BYTES,
        dataSets: [
          { name: 'A', records, valueSize: { distribution: 'normal', mean: 4096, deviation: 1024 } },
          { name: 'B', records, valueSize: { distribution: 'uniform', min: 1, max: 8192 } },
        ],
        phases: PHASES.map((dataSet) => ({ dataSet, ops, mix: mixOf(gets), distribution: 'zipf' })),
      },
      warmup: 0,
    },
    dram: '12.5%',
    dramScope: 'data',
    threads: THREADS,
    scaleTo: '8GiB',
  }
}

/** The mean throughput over phases, which count from 1. */
function throughputIn({ of }: Figures, policy: string, gets: GetPercent, phases: number[]): number {
  const all = of(`${policy} at ${gets}% GET`).phases
  return phases.reduce((sum, phase) => sum + all[phase - 1].throughputOpsPerSec, 0) / phases.length
}

const gainIn = (figures: Figures, policy: string, rival: string, phases: number[]): number =>
  change(throughputIn(figures, policy, 95, phases), throughputIn(figures, rival, 95, phases))

function orderCause(figures: Figures, gets: GetPercent): string {
  const [benefit, psa] = ['HMCached', 'HMCached-PSA'].map((policy) => figures.of(`${policy} at ${gets}% GET`))
  const finalGain = change(
    benefit.phases[3].final.throughputOpsPerSec,
    psa.phases[3].final.throughputOpsPerSec,
  )
  return (
    "The paper gives neither policy's period. With that of the authors' program, HMCached moves no slab until " +
    `a phase's first round, while PSA starts at once. Under the same cap on a round, PSA moves ` +
    `${psa.counters.reassignedSlabs} slabs to HMCached's ${benefit.counters.reassignedSlabs}. In the last quarter of phase 4, HMCached is at ` +
    `${signed(finalGain)} against PSA. With four times as many rounds it is at ` +
    `${signed(gainIn(figures, EAGER, 'HMCached-PSA', B_PHASES))} over the whole phases, at 95% GET.`
  )
}

const returnCause = (figures: Figures): string =>
  'HMCached must wait for a round to take back the slabs that it gave to data set B, and the paper does not give ' +
  `that period. With four times as many rounds, it is at ${signed(gainIn(figures, EAGER, 'HMCached-Calcific', RETURN_PHASES))}.`

const orderAt = (gets: GetPercent): Claim => ({
  id: `reassignment-order-${gets}`,
  section: '4.6, figure 10',
  text: `Throughput in the phases of data set B at ${gets}% GET`,
  kind: 'order',
  published: Object.keys(POLICIES),
  measure: (figures, policy) => throughputIn(figures, policy, gets, B_PHASES),
  cause: (figures) => orderCause(figures, gets),
})

const parityIn = (id: string, when: string, phases: number[]): Claim => ({
  id,
  section: '4.6, figure 10',
  text: `Throughput against HMCached-Calcific ${when}, at 95% GET, which the paper finds alike`,
  kind: 'change',
  published: [-3, 3],
  isBound: true,
  isOurReading: true,
  measure: (figures) => gainIn(figures, 'HMCached', 'HMCached-Calcific', phases),
})

export const calcification: Experiment = {
  id: 'calcification',
  cells: (scale) => ({
    ...Object.fromEntries(
      GET_PERCENTS.flatMap((gets) =>
        Object.entries(POLICIES).map(([name, policy]) => [
          `${name} at ${gets}% GET`,
          cellOf(policy, gets, scale),
        ]),
      ),
    ),
    [`${EAGER} at 95% GET`]: cellOf('benefit', 95, scale, 4 * ROUNDS_PER_PHASE),
  }),
  claims: [
    ...GET_PERCENTS.map(orderAt),
    parityIn('reassignment-first-phase', 'in the first phase', [1]),
    { ...parityIn('reassignment-return', 'when data set A returns', RETURN_PHASES), cause: returnCause },
  ],
}
