import type { OptionSpecs } from '@hkv/store/kit'

/** Each switch turns one mechanism off, to show what it is worth. None needs tuning. */
export interface KilnOptions {
  /** Records to size the index for. It grows as needed. */
  expectedRecords?: number
  tags?: boolean
  singleFetch?: boolean
  indexCap?: boolean
  annexFilter?: boolean
  annexFlush?: boolean
  entrySwap?: boolean
  swapDamping?: boolean
  promotion?: boolean
  admissionBar?: boolean
  sizeWeighting?: boolean
  ageing?: boolean
  newInDram?: boolean
  inPlaceUpdates?: boolean
  slack?: boolean
  writePrefetch?: boolean
  earlyWrites?: boolean
  readModifyWrite?: boolean
  streamedWrites?: boolean
  pacedWrites?: boolean
  alignment?: boolean
  holeReuse?: boolean
  shelves?: boolean
  steering?: boolean
  compaction?: boolean
}

export type Settings = Required<KilnOptions>

export const OPTIONS: OptionSpecs<KilnOptions> = {
  expectedRecords: { default: 0, unit: 'count', help: 'Records to size the index for; it grows as needed' },
  tags: { default: true, help: "Compare tags first; off reads the key of each of a bucket's records" },
  singleFetch: { default: true, help: 'Fetch key and value at once; off waits for the key first' },
  indexCap: { default: true, help: 'Hold the index to half of DRAM; off lets it take nearly all' },
  annexFilter: { default: true, help: 'Ask a filter in DRAM before looking for an entry in NVM' },
  annexFlush: { default: true, help: 'Flush a changed entry in NVM at once; off leaves it in the CPU cache' },
  entrySwap: { default: true, help: 'Bring an entry that is used back from NVM; off leaves it there' },
  swapDamping: { default: true, help: 'Bring entries back less readily where many compete for a slot' },
  promotion: { default: true, help: 'Move records that prove hot to DRAM' },
  admissionBar: { default: true, help: 'Promote only what beats the records that leave; off promotes all' },
  sizeWeighting: { default: true, help: 'Rank records by the time saved for each byte; off ranks by use' },
  ageing: { default: true, help: 'Halve the counts of use now and then' },
  newInDram: { default: true, help: 'Write a new record to DRAM; off writes it to NVM' },
  inPlaceUpdates: { default: true, help: 'Overwrite a record where it lies; off always moves it' },
  slack: { default: true, help: 'Let a hot record that shrinks keep its space, to grow into again' },
  writePrefetch: {
    default: true,
    help: 'Fetch the lines that an update in DRAM will write while its key is checked',
  },
  earlyWrites: { default: true, help: 'Write an update to new space in NVM while its key is being checked' },
  readModifyWrite: { default: true, help: 'Take a read and then a write of one key as one use, in place' },
  streamedWrites: { default: true, help: 'Write NVM with non-temporal stores; off uses the CPU cache' },
  pacedWrites: { default: true, help: 'Fence after each media line while NVM is saturated' },
  alignment: { default: true, help: 'Start a record of whole lines on a line; off packs all sizes together' },
  holeReuse: { default: true, help: "Give a freed record's space to the next of its size" },
  shelves: { default: true, help: "List NVM's holes in DRAM; off links them through NVM" },
  steering: { default: true, help: 'Choose holes so that writes go to each DIMM in turn, in short bursts' },
  compaction: { default: true, help: 'Empty the sparsest blocks, so that any size can use their space' },
}
