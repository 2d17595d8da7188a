import { BlockList, isIP } from 'node:net'

/** Whether `text` is an IPv4 or IPv6 address, or a CIDR range. */
export function isNetwork(text: string): boolean {
  const [, address = '', prefix = '0'] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text) ?? []
  const version = isIP(address)
  return version !== 0 && Number(prefix) <= (version === 4 ? 32 : 128)
}

/** A test for membership in any of `networks`, each of which has passed `isNetwork`. Text that is no address is in none. */
export function matchNetworks(networks: readonly string[]): (address: string) => boolean {
  const list = new BlockList()
  for (const network of networks) {
    const [address = '', prefix] = network.split('/')
    if (prefix === undefined) list.addAddress(address, familyOf(address))
    else list.addSubnet(address, Number(prefix), familyOf(address))
  }

  // A request asks about one address for each permission, and a check parses it anew.
  let last = { address: '', isListed: false }
  return (address) => {
    if (address !== last.address) last = { address, isListed: list.check(address, familyOf(address)) }
    return last.isListed
  }
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return address.includes(':') ? 'ipv6' : 'ipv4'
}
