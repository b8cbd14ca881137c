import type { CpuParameters, MediaParameters } from '../device.js'
import { type Sourced, type SourcedDevice, UNUSED } from './sourced.js'

// The data and code behind Yang et al. (FAST 2020), Wang et al. (MICRO 2020) and Benson et al. (VLDB 2022).
// These are cited, and not the papers, because the figures were read from them.
const STUDY = 'NVSL/OptaneStudy'
const VANS = 'TheNetAdmin/VANS'
const PERMA = 'hpides/perma-bench'
// Whole stores.
const TURBOHASH = 'hansonzhao007/TurboHash'
const VIPER = 'hpides/viper'

export const cascadeLake: Sourced<CpuParameters> = {
  cacheBytes: [33 * 2 ** 20, `${STUDY}: the last-level cache of its Xeon`],
  cacheHitNs: [2, 'Assumed: a first-level hit of 4 to 5 cycles at 2.2 GHz'],
  linesInFlight: [10, `Fitted to one thread's read bandwidth in ${STUDY}`],
  nonTemporalLineNs: [14, `${STUDY}: one thread writes 4.1 to 4.3 GiB/s with ntstore`],
  nonTemporalDrainNs: [77, `Fitted to fenced ntstore in ${STUDY} and ${PERMA}`],
  flushLineNs: [41.5, `${STUDY}: one thread writes 1.44 GiB/s with clwb, to DRAM or Optane`],
  flushDrainNs: [17, `${STUDY}: store, clwb and fence of a cached line take 57 to 62 ns`],
  fencedMissShare: [0.45, `Fitted to ${PERMA}: store, clwb and fence of a random line take 219 ns`],
  lockNs: [10, 'Assumed: an uncontended atomic instruction of about 20 cycles'],
  requestOverheadNs: [80, `Fitted to CCEH's gets in ${TURBOHASH}: an embedded store, with no network`],
  blockIoNs: [5000, 'Assumed: a system call through the file system and block layer'],
  prefetchLines: [
    4,
    `Fitted to ${TURBOHASH}: CCEH takes 1.6 µs and 1,660 B to search 18 lines for an absent key`,
  ],
  farMissShare: [
    0.55,
    "Fitted to hkv's native twins, in which a value of 1000 B waits half a miss after its header",
  ],
  pageBytes: [
    2 * 2 ** 20,
    'Assumed: huge pages, which DAX mappings and most Linux servers give a large heap',
  ],
  tlbEntries: [1536, "Intel's figure for the second-level TLB of Skylake and Cascade Lake"],
  pageWalkNs: [
    20,
    `Assumed: one hit in the last-level cache. DRAM reads in ${PERMA} take 10 to 29 ns more than in ${STUDY}`,
  ],
}

export const ddr4: Sourced<MediaParameters> = {
  dimms: [6, `${STUDY}: six channels of DDR4-2666`],
  controllers: [2, UNUSED],
  lineBytes: [64, 'One DDR burst'],
  interleaveBytes: [64, UNUSED],
  bufferLines: [0, 'DRAM has no write-combining buffer'],
  translatedBytes: [4096, UNUSED],
  translationMissNs: [0, UNUSED],
  readLatencyNs: [101.5, `${STUDY}: idle latency of random reads`],
  nearLatencyNs: [81, `${STUDY}: idle latency of sequential reads`],
  writeLatencyNs: [0, `${STUDY}: a write ends at the memory controller`],
  readServiceNs: [3.55, `${STUDY}: six channels read 93 to 105 GiB/s`],
  writeServiceNs: [4.7, `${STUDY}: six channels write 75 to 77 GiB/s`],
  rewriteServiceNs: [4.7, UNUSED],
  writeQueueNs: [256, 'Assumed: some 50 lines a channel'],
  readCrowdThreads: [0, UNUSED],
  writeCrowdThreads: [0, UNUSED],
  readNanojoulesPerLine: [
    16,
    'Estimate from RAPL readings in TACC/HPCPerfStats issue 9, assuming 14 GB/s a DIMM',
  ],
  writeNanojoulesPerLine: [16, 'Assumed to equal a read'],
  staticWattsPerGiB: [0.07, 'An estimate, at second hand (HewlettPackard/sustain-cluster pull request 3)'],
  priceEurosPerGiB: [30.62, `${PERMA}: the lower of its two DRAM prices`],
  enduranceWrites: [0, 'DRAM does not wear'],
}

const POWER_FIT = `Estimate from bandwidth at three power budgets in ${STUDY}`

const optane100: Sourced<MediaParameters> = {
  dimms: [6, `${STUDY}: one socket, fully populated`],
  controllers: [2, 'Assumed: a Cascade Lake socket, with two controllers of three channels'],
  lineBytes: [256, `${STUDY}: random 64 B writes are amplified four times`],
  interleaveBytes: [4096, `${VANS}: its configuration of six DIMMs`],
  bufferLines: [64, `${STUDY} and ${VANS}: a buffer of 16 KiB`],
  translatedBytes: [16 * 2 ** 20, `${VANS}: latency steps up past 16 MiB`],
  translationMissNs: [68, `${VANS}: a pointer chase slows from 310 to 378 ns`],
  readLatencyNs: [305, `${STUDY}: idle latency of random reads`],
  nearLatencyNs: [175, `Fitted to buffer hits in ${VANS} and sequential reads in ${STUDY}`],
  writeLatencyNs: [0, `${STUDY}: a write ends at the memory controller`],
  readServiceNs: [36, `${STUDY}: one DIMM reads 6.6 GiB/s`],
  writeServiceNs: [107, `${STUDY}: one DIMM writes 2.2 GiB/s`],
  rewriteServiceNs: [92, `Fitted to one DIMM's clwb bandwidth in ${STUDY}`],
  writeQueueNs: [2600, `Fitted to the dip in write bandwidth at 4 KiB in ${STUDY}`],
  readCrowdThreads: [40, `Fitted to the fall in read bandwidth with threads in ${STUDY}`],
  writeCrowdThreads: [19, `Fitted to the rise in write amplification with threads in ${STUDY}`],
  readNanojoulesPerLine: [400, `${POWER_FIT}; the range is 280 to 550`],
  writeNanojoulesPerLine: [1175, `${POWER_FIT}; the range is 950 to 1620`],
  staticWattsPerGiB: [0.018, `${POWER_FIT}; the range is 4.5 to 7 W for 256 GiB`],
  priceEurosPerGiB: [10.74, `${PERMA}: 256 GB modules`],
  enduranceWrites: [2.1e6, "Intel's 292 PB for a 128 GB module, at second hand (intel/pcm issue 916)"],
  turnaroundNs: [400, `Fitted to where CCEH's inserts and updates level off in ${TURBOHASH}`],
}

export const optane: SourcedDevice = {
  name: 'optane',
  description: 'Optane 100 series on six DIMMs, beside six channels of DDR4-2666',
  volatile: false,
  cpu: {
    ...cascadeLake,
    flushedReloadNs: [1000, `Fitted to inserts in ${VIPER}, each of which reads a line that it has flushed`],
  },
  dram: ddr4,
  nvm: optane100,
}

export const optane1Dimm: SourcedDevice = {
  ...optane,
  name: 'optane-1dimm',
  description: 'Optane 100 series on one DIMM',
  nvm: { ...optane100, dimms: [1, `${STUDY}: its non-interleaved set-up`] },
}

// Only one study's few figures stand behind this one. What they cannot show is the first generation's.
export const optane200: SourcedDevice = {
  ...optane,
  name: 'optane-200',
  description: 'Optane 200 series on eight DIMMs, beside eight channels of DDR4',
  cpu: {
    ...cascadeLake,
    flushDrainNs: [240, `Fitted to ${PERMA}: on this host, store, clwb and fence take about 700 ns`],
    fencedMissShare: [1, `Fitted to ${PERMA}, with flushDrainNs`],
  },
  dram: { ...ddr4, dimms: [8, 'Assumed: one on each channel of an Ice Lake socket'] },
  nvm: {
    ...optane100,
    dimms: [8, 'Assumed: one on each channel of an Ice Lake socket'],
    controllers: [4, 'Assumed: an Ice Lake socket, with four controllers of two channels'],
    readServiceNs: [28, `${PERMA}: random 64 B reads reach 16.9 GiB/s`],
    writeServiceNs: [80, `${PERMA}: random 64 B writes reach 5.8 GiB/s`],
    rewriteServiceNs: [69, "Assumed: the first generation's share of writeServiceNs"],
    priceEurosPerGiB: [12.77, `${PERMA}: 256 GB modules`],
  },
}
