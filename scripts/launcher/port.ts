import { createServer } from 'node:net'
import { LOOPBACK_HOST } from '../../cli/environment/address'
import type { Address } from '../../cli/environment/address'
import { err } from '../../shared/errors'

export async function requireFreePort({ host, port }: Address): Promise<void> {
  const fault = await tryListening({ host, port })
  // Browsers try localhost over IPv6 first, so a server there would answer in our place.
  const isShadowed = host === LOOPBACK_HOST && await tryListening({ host: '::1', port }) === 'EADDRINUSE'
  if (fault === 'EADDRINUSE' || isShadowed) {
    throw err('ERR_SETTINGS', `Port ${port} is in use. Stop what listens there, or set PORT to another.`)
  }
  if (fault) throw err('ERR_SETTINGS', `Cannot listen on ${host}, port ${port} (${fault}). Check HOST and PORT.`)
}

/** The system's error code, or nothing if the address is free. */
function tryListening(address: Address): Promise<string | undefined> {
  return new Promise((resolve) => {
    const server = createServer(socket => socket.destroy())
    server.once('error', (error: NodeJS.ErrnoException) => resolve(error.code ?? error.message))
    server.listen(address, () => server.close(() => resolve(undefined)))
  })
}
