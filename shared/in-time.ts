/** Runs an app's `load`. Past the deadline it rejects, whether or not the load heeds its signal. */
export function loadInTime<Result>(timeoutMs: number, load: (signal: AbortSignal) => Result | PromiseLike<Result>): Promise<Result> {
  const timeout = new AbortController()
  const timer = setTimeout(() => timeout.abort(new Error('It took too long.')), timeoutMs)
  return new Promise<Result>((resolve, reject) => {
    timeout.signal.addEventListener('abort', () => reject(timeout.signal.reason))
    Promise.resolve(load(timeout.signal)).then(resolve, reject)
  }).finally(() => clearTimeout(timer))
}
