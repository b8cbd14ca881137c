// Section 4.3: searches on one thread, as the skew rises.
import type { Claim, Experiment, Figures } from '../../paper.js'
import { ns } from '../wording.js'
import { cell, skewedSearch, speedUp } from './setup.js'

const SECTION = '4.3, figure 12'

const listCost = (figures: Figures, skew: number): string =>
  ns(figures.of(`lru ${skew}`).latencyNs.mean - figures.of(`hdnh ${skew}`).latencyNs.mean)

const raflAgainstLru = (skew: number, published: number): Claim => ({
  id: `rafl-vs-lru-${skew}`,
  section: SECTION,
  text: `Search throughput with RAFL against LRU, at a skew of ${skew}`,
  kind: 'ratio',
  published,
  measure: (figures) => speedUp(figures, `hdnh ${skew}`, `lru ${skew}`),
  cause: (figures) =>
    "The paper does not describe its LRU. Here the hottest records' list nodes stay in the CPU cache, so the list " +
    `costs less as the skew rises: ${listCost(figures, 0.99)} a search at 0.99, and ${listCost(figures, 1.22)} at 1.22.`,
})

export const skew: Experiment = {
  id: 'skew',
  cells: (scale) =>
    Object.fromEntries([
      ...[0.5, 1.22].flatMap((constant) =>
        (['cceh', 'level'] as const).map((system) => [
          `${system} ${constant}`,
          cell(system, skewedSearch(constant), scale),
        ]),
      ),
      ...[0.5, 0.99, 1.22].map((constant) => [
        `hdnh ${constant}`,
        cell('hdnh', skewedSearch(constant), scale),
      ]),
      ...[0.99, 1.22].map((constant) => [
        `lru ${constant}`,
        cell('hdnh', skewedSearch(constant), scale, 1, { replacement: 'lru' }),
      ]),
    ]),
  claims: [
    raflAgainstLru(0.99, 1.23),
    raflAgainstLru(1.22, 1.4),
    {
      id: 'gain-from-skew',
      section: SECTION,
      text: 'Search throughput gained from a skew of 0.5 to one of 1.22, as a ratio',
      kind: 'order',
      published: ['hdnh', 'cceh and level'],
      measure: (figures, name) =>
        Math.max(...name.split(' and ').map((system) => speedUp(figures, `${system} 1.22`, `${system} 0.5`))),
      cause: (figures) =>
        "The CPU cache holds the baselines' hottest records too: CCEH's wait for NVM falls from " +
        `${ns(figures.of('cceh 0.5').timeNsPerOp.nvm)} a search to ${ns(figures.of('cceh 1.22').timeNsPerOp.nvm)}. ` +
        'HDNH has less to gain, since a hot table of the size assumed here already serves ' +
        `${Math.round(100 * figures.of('hdnh 0.5').dramHitRatio)}% of searches at a skew of 0.5.`,
    },
  ],
}
