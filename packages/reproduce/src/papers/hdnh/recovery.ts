// Section 4.6: the modelled time that one thread takes to open a table after a power failure.
import { HDNH } from '@hkv/hdnh'
import { createMemory, type Device } from '@hkv/tier'
import type { Claim, Experiment } from '../../paper.js'
import { ns } from '../wording.js'
import { hotTableBytes, KEY_BYTES, PAPER_RECORDS, RECORDS, VALUE_BYTES } from './setup.js'

const SECTION = '4.6, table 1'
const NVM_BYTES_PER_RECORD = 64

/** In ms at the paper's size, by the millions of records that each table stands for. */
function recoveryTimes(scale: number, device: Device, seed: number): Record<string, number> {
  const share = Math.min(1, (scale * RECORDS) / PAPER_RECORDS)
  const value = new Uint8Array(VALUE_BYTES)
  const timesMs: Record<string, number> = {}
  for (const millions of [2, 20, 200]) {
    const records = Math.round(millions * 1e6 * share)
    const memory = createMemory({
      dram: hotTableBytes(records),
      dramScope: 'data',
      nvm: NVM_BYTES_PER_RECORD * records + 2 ** 20,
      device,
      scale: share,
      simulatePowerFailures: true,
    })
    const store = new HDNH(memory, { expectedRecords: records, hotTable: false })
    for (let i = 0; i < records; i++) store.set(`${seed} ${i}`.padStart(KEY_BYTES, 'k'), value)
    for (const hotTable of [true, false]) {
      const recovered = new HDNH(memory.afterPowerFailure(), { hotTable })
      if (recovered.size !== records)
        throw new Error(`Recovery found ${recovered.size} of ${records} records.`)
      timesMs[`${millions}${hotTable ? '' : ' filter'}`] = recovered.stats().gauges.recoveryNs / 1e6 / share
    }
  }
  return timesMs
}

const growth = (fromMillions: number, published: number): Claim => ({
  id: `recovery-growth-${fromMillions}m`,
  section: SECTION,
  text: `Recovery time of ${10 * fromMillions} million records against ${fromMillions} million`,
  kind: 'ratio',
  published,
  measure: (figures) => figures.probed(`${10 * fromMillions}`) / figures.probed(`${fromMillions}`),
  cause: (figures) =>
    'The paper reports less than linear growth, although recovery reads every record once. Here a record takes ' +
    `${ns(figures.probed('2') / 2)}, ${ns(figures.probed('20') / 20)} and ${ns(figures.probed('200') / 200)} in the ` +
    'three tables; the smaller the table, the more of its filter and hot table the CPU cache holds.',
})

export const recovery: Experiment = {
  id: 'recovery',
  probe: recoveryTimes,
  claims: [
    growth(2, 7.29),
    growth(20, 7.19),
    {
      id: 'recovery-time',
      section: SECTION,
      text: 'Recovery time of 200 million records on one thread',
      kind: 'amount',
      unit: 'ms',
      published: 435.1,
      measure: (figures) => figures.probed('200'),
      cause: (figures) =>
        "The paper's 60.8 ms for the filter would have one thread read 6.2 GB of records at 100 GB/s, more than " +
        `twice what six DIMMs give all threads. Here the filter alone takes ${(figures.probed('200 filter') / 1000).toFixed(1)} s.`,
    },
    {
      id: 'recovery-filter-share',
      section: SECTION,
      text: 'Time to recover the filter alone, as a share of the whole recovery of 200 million records',
      kind: 'share',
      published: 14,
      measure: (figures) => (100 * figures.probed('200 filter')) / figures.probed('200'),
    },
  ],
}
