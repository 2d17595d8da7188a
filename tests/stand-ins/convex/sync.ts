import { WebSocketServer } from 'ws'

const PING_INTERVAL_MS = 5000

function encodeTimestamp(value) {
  const bytes = Buffer.alloc(8)
  bytes.writeBigUInt64LE(BigInt(value))
  return bytes.toString('base64')
}

/** Convex's subscription protocol, for queries only. Every query is run again after every write. */
export function serveSubscriptions(server, { call, asAdmin, asUser }) {
  const state = { clock: 0, isRefusing: false, isStalled: false, rowsSent: 0 }
  const sessions = new Set()
  const sockets = new WebSocketServer({ server, verifyClient: () => !state.isRefusing })

  sockets.on('connection', (socket) => {
    const queries = new Map()
    let caller = { isAdmin: false }
    let version = { querySet: 0, identity: 0, ts: encodeTimestamp(0) }
    let queue = Promise.resolve()
    let isRerunWaiting = false
    const send = message => state.isStalled || socket.send(JSON.stringify(message))

    async function transition(change, modifications = []) {
      if (state.isStalled) return
      for (const [queryId, query] of queries) {
        const result = await call('query', query.udfPath, query.args[0], caller)
        if (query.lastSent === JSON.stringify(result)) continue
        query.lastSent = JSON.stringify(result)
        state.rowsSent += result.value?.length ?? 0
        modifications.push({ ...result, type: result.status === 'success' ? 'QueryUpdated' : 'QueryFailed', queryId, logLines: [], journal: null })
      }
      if (!change && modifications.length === 0) return
      const startVersion = version
      version = { ...version, ...change, ts: encodeTimestamp(++state.clock) }
      send({ type: 'Transition', startVersion, endVersion: version, modifications })
    }

    async function receive(message) {
      if (message.type === 'Authenticate') {
        caller = message.tokenType === 'Admin' ? asAdmin(message.value) : message.tokenType === 'User' ? await asUser(message.value) : { isAdmin: false }
        if (caller) return transition({ identity: message.baseVersion + 1 })
        caller = { isAdmin: false }
        send({ type: 'AuthError', error: 'The credential is not valid.', baseVersion: message.baseVersion, authUpdateAttempted: true })
        return socket.close()
      }
      if (message.type !== 'ModifyQuerySet') return
      const removed = message.modifications.filter(({ type }) => type === 'Remove').map(({ queryId }) => ({ type: 'QueryRemoved', queryId }))
      for (const change of message.modifications) {
        if (change.type === 'Add') queries.set(change.queryId, change)
        else queries.delete(change.queryId)
      }
      return transition({ querySet: message.newVersion }, removed)
    }

    const session = {
      queries,
      caller: () => caller,
      rerun() {
        if (isRerunWaiting) return
        isRerunWaiting = true
        queue = queue.then(() => isRerunWaiting = false).then(() => transition())
      },
    }
    const pings = setInterval(() => send({ type: 'Ping' }), PING_INTERVAL_MS).unref()
    sessions.add(session)
    socket.on('error', () => {})
    socket.on('message', data => queue = queue.then(() => receive(JSON.parse(data))))
    socket.on('close', () => {
      clearInterval(pings)
      sessions.delete(session)
    })
  })

  const dropSockets = () => sockets.clients.forEach(socket => socket.terminate())
  return {
    rerunAll: () => sessions.forEach(session => session.rerun()),
    /** Who is connected, and to which functions. */
    listSubscribers: () => [...sessions].map(({ caller, queries }) => ({ ...caller(), paths: [...queries.values()].map(query => query.udfPath) })),
    countRowsSent: () => state.rowsSent,
    dropSockets,
    /** `refuse` drops every socket and takes no new one; `stall` keeps them open and silent. */
    setSocketOutage(outage) {
      if (outage === 'refuse' || state.isStalled) dropSockets()
      Object.assign(state, { isRefusing: outage === 'refuse', isStalled: outage === 'stall' })
    },
  }
}
