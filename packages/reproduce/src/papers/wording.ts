// Figures as the papers' causes and notes give them.
import type { Figures } from '../paper.js'

export const signed = (percent: number, digits = 1): string =>
  `${percent > 0 ? '+' : ''}${percent.toFixed(digits)}%`

export const ns = (timeNs: number): string => `${Math.round(timeNs).toLocaleString('en-US')} ns`

export const unqueuedNs = ({ of }: Figures, name: string): number =>
  of(name).latencyNs.mean - of(name).timeNsPerOp.queueing
