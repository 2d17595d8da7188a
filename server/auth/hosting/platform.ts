/** What a host can do, as far as the Nitro preset of a build tells. */
export interface Platform {
  /** An instance lives for its requests: no timer fires, no work survives a response, and no file is kept. */
  isServerless: boolean
  /** Cloudflare's runtime, where each socket and timer belongs to the request that made it. */
  isWorker: boolean
  /** The host writes the caller's address here, over whatever the caller sent. */
  clientAddressHeader?: string
}

const SERVERLESS_PRESET = /^(?:aws-|azure|cloudflare|deno-deploy|edgio|firebase|genezio|netlify|stormkit|vercel|winterjs)/
const CLIENT_ADDRESS_HEADER_BY_PRESET = new Map([['vercel', 'x-forwarded-for'], ['netlify', 'x-nf-client-connection-ip']])

export function describePlatform(preset: string = ''): Platform {
  // `cloudflare-dev` is Nitro's development server, on Node.
  const isServerless = SERVERLESS_PRESET.test(preset) && !preset.endsWith('-dev')
  const isWorker = isServerless && preset.startsWith('cloudflare')
  return { isServerless, isWorker, clientAddressHeader: isWorker ? 'cf-connecting-ip' : CLIENT_ADDRESS_HEADER_BY_PRESET.get(preset) }
}

/** The one that this server was built for. */
export const platform: Platform = describePlatform(import.meta.preset)

/** The ids of built-in parts, in lower case. */
export interface SelectedParts {
  provider?: string
  store?: string
}

/** One sentence for each part that cannot work on the host. With no disk, every instance would start with an empty file of its own. */
export function findHostFaults({ provider, store }: SelectedParts, preset: string | undefined): string[] {
  const { isServerless, isWorker } = describePlatform(preset)
  if (!isServerless) return []

  const faults: string[] = []
  const noDisk = `the ${preset} preset is for a host with no lasting disk`
  if (store === 'sqlite') {
    faults.push(`NUXT_AUTH_STORE is sqlite, which keeps its data in a file, and ${noDisk}. Choose another, or a host with a disk.`)
  }
  if (store === 'postgres' && isWorker) {
    const reason = `the ${preset} preset is for Workers, where requests cannot share a connection`
    faults.push(`NUXT_AUTH_STORE is postgres, which keeps a pool of connections, and ${reason}. Choose convex, or a host that runs Node.`)
  }
  if (provider === 'local' && store !== 'postgres') {
    const advice = isWorker
      ? 'Choose another, or a host that runs Node.'
      : 'Set NUXT_AUTH_STORE=postgres to keep them there, or choose another.'
    faults.push(`NUXT_AUTH_PROVIDER is local, which keeps its accounts in a SQLite file, and ${noDisk}. ${advice}`)
  }
  return faults
}
