// Made by `npm run docs:model` from what `hkv device validate` finds. A test checks that it is current.
import type { MeasuredError } from './section.js'

export const MEASURED_ERRORS: Record<string, MeasuredError[]> = {
  optane: [
    { on: 'Optane microbenchmarks', count: 46, medianError: 0.03 },
    {
      on: 'whole-store benchmarks',
      count: 58,
      medianError: 0.122,
      byRecordSize: [
        { recordBytes: 16, count: 47, medianError: 0.118 },
        { recordBytes: 216, count: 5, medianError: 0.037 },
        { recordBytes: 1016, count: 6, medianError: 0.281 },
      ],
    },
  ],
  'optane-1dimm': [{ on: 'Optane microbenchmarks', count: 48, medianError: 0.026 }],
  'optane-200': [{ on: 'Optane microbenchmarks', count: 8, medianError: 0.063 }],
  cxl: [{ on: 'CXL microbenchmarks', count: 67, medianError: 0.015 }],
  'cxl-switch': [{ on: 'CXL microbenchmarks', count: 20, medianError: 0.055 }],
  imported: [{ on: 'curves of latency under load', count: 90, medianError: 0.063 }],
}
