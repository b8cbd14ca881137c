// A sample's keys are not its trace's in small. The hottest keep their share of the requests, in fewer records, and
// every other key's share grows. So a small cache cannot simply shrink with the sample, nor keep its size. It gets the
// size at which it catches the same share of requests, by Che's approximation: an LRU cache holds what was asked for
// in the last T.

/** Keys with the same rate of requests. */
interface Group {
  keys: number
  rate: number
}

const sumOver = (groups: Group[], window: number, weight: (group: Group) => number): number =>
  groups.reduce((sum, group) => sum + weight(group) * -Math.expm1(-group.rate * window), 0)

const keysHeld = (groups: Group[], window: number): number => sumOver(groups, window, ({ keys }) => keys)
const requestsCaught = (groups: Group[], window: number): number =>
  sumOver(groups, window, ({ keys, rate }) => keys * rate)

/** The window, from none to many times the trace's length, at which a rising function reaches `target`. */
function windowFor(target: number, valueAt: (window: number) => number): number {
  let [low, high] = [1e-15, 1e6]
  for (let step = 0; step < 40; step++) {
    const middle = Math.sqrt(low * high)
    if (valueAt(middle) < target) low = middle
    else high = middle
  }
  return high
}

/** A sample's requests: to each of its ordinary keys, to each shared record, and to each member of those. */
export interface SampleRequests {
  ordinary: Iterable<number>
  records: Iterable<number>
  members: Iterable<number>
}

function groupsOf(rates: Iterable<number>): Group[] {
  const keysByRate = new Map<number, number>()
  for (const rate of rates) keysByRate.set(rate, (keysByRate.get(rate) ?? 0) + 1)
  return [...keysByRate].map(([rate, keys]) => ({ keys, rate }))
}

/** How many of a sample's keys a cache must hold to act as one of `wholeKeys` does on the whole trace. */
export function equivalentKeys(wholeKeys: number, share: number, requests: SampleRequests): number {
  const ordinary = groupsOf(requests.ordinary)
  const sample = [...groupsOf(requests.records), ...ordinary]
  const whole = [
    ...groupsOf(requests.members),
    ...ordinary.map(({ keys, rate }) => ({ keys: keys / share, rate: rate * share })),
  ]
  const caught = requestsCaught(
    whole,
    windowFor(wholeKeys, (window) => keysHeld(whole, window)),
  )
  return keysHeld(
    sample,
    windowFor(caught, (window) => requestsCaught(sample, window)),
  )
}
