/**
 * Lets the requests that arrived in one turn of the event loop share one `read`. It runs after each of them has
 * asked, never before, so it sees whatever was committed before any of them was sent.
 */
export function oncePerTurn<Result>(read: () => Result | Promise<Result>): () => Promise<Result> {
  let upcoming: Promise<Result> | undefined

  async function readNextTurn(): Promise<Result> {
    await new Promise(resolve => setImmediate(resolve))
    upcoming = undefined
    return read()
  }

  return () => upcoming ??= readNextTurn()
}
