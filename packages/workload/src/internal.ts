// For the other hkv packages, which are released together. Not part of the public API.

export { expandProduction } from './catalog.js'
export { parseScaleTo } from './scale-to.js'
export { workloadSpecSchema } from './spec.js'
export { lruWarnings } from './stats/stats.js'
export { sha256Of } from './trace/chunks.js'
export { formatTraceRow, TRACE_HEADER } from './trace/writer.js'
