// What operators can watch, through OpenTelemetry's API. Every attribute is a name from the code, never an id or a caller's text.
import { createNoopMeter, metrics } from '@opentelemetry/api'
import type { Counter, Histogram, Meter, MeterProvider } from '@opentelemetry/api'
import type { AccessDecision } from '../../../shared/access/decision'
import { isPermission } from '../../../shared/access/roles'
import { isGatehouseError } from '../../../shared/errors'

interface Instruments {
  decisions: Counter
  cacheLookups: Counter
  storeDuration: Histogram
  feedLag: Histogram
}

/** The SDK's own buckets are for milliseconds. */
const IN_SECONDS = {
  unit: 's',
  advice: { explicitBucketBoundaries: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5] },
}

let provider: MeterProvider | undefined
let instruments: Instruments | undefined

/** Undefined while nothing listens. An instrument made before the app's SDK starts would stay silent, so this looks each time. */
function findInstruments(): Instruments | undefined {
  const current = metrics.getMeterProvider()
  if (current === provider) return instruments
  provider = current
  const meter = current.getMeter('nuxt-gatehouse')
  instruments = meter === createNoopMeter() ? undefined : createInstruments(meter)
  return instruments
}

function createInstruments(meter: Meter): Instruments {
  return {
    decisions: meter.createCounter('gatehouse.decisions', { description: 'Access decisions', unit: '{decision}' }),
    cacheLookups: meter.createCounter('gatehouse.cache.lookups', { description: 'Lookups in the caches', unit: '{lookup}' }),
    storeDuration: meter.createHistogram('gatehouse.store.duration', { description: 'Calls to the store', ...IN_SECONDS }),
    feedLag: meter.createHistogram('gatehouse.feed.lag', { description: 'How far the change feed was behind', ...IN_SECONDS }),
  }
}

/** A `guard` admits or refuses a request, and is asked again for an open `connection`. A `question` is only answered. */
type DecisionSource = 'guard' | 'connection' | 'question'

export function recordDecision({ permission, allowed, reason, deniedBy }: AccessDecision, source: DecisionSource): void {
  findInstruments()?.decisions.add(1, {
    source,
    permission: isPermission(permission) ? permission : 'unknown',
    allowed,
    ...!allowed && { denied_by: deniedBy ?? reason },
  })
}

/** `bypass`: the cache is off, or its feed may be missing something. */
export function recordCacheLookup(cache: string, result: 'hit' | 'miss' | 'bypass'): void {
  findInstruments()?.cacheLookups.add(1, { cache, result })
}

export function timeStoreCall<Result>(set: string, operation: string, call: () => Promise<Result>): Promise<Result> {
  const duration = findInstruments()?.storeDuration
  if (!duration) return call()
  const startedAtMs = performance.now()
  const record = (outcome: string): void => duration.record((performance.now() - startedAtMs) / 1000, { set, operation, outcome })
  const answer = call()
  answer.then(() => record('ok'), (error: unknown) => record(outcomeOf(error)))
  return answer
}

function outcomeOf(error: unknown): string {
  return isGatehouseError(error) && error.code !== 'ERR_AUTH' ? 'refused' : 'failed'
}

export function recordFeedLag(lagMs: number): void {
  // Convex's clock may be ahead of ours.
  findInstruments()?.feedLag.record(Math.max(lagMs, 0) / 1000)
}
