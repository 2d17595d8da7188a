import { domainToASCII } from 'node:url'
import { z } from 'zod'
import { ACCESS_REMOVAL } from '../../../shared/access/decision'
import { isCapability } from '../../../shared/access/roles'
import { inEnglish } from '../../../shared/messages/english'
import { definePolicy } from '../../../shared/policies/define'
import type { Policy } from '../../../shared/policies/define'
import { isNetwork, matchNetworks } from '../settings/networks'

const readOnly = definePolicy({
  id: 'read-only',
  optional: {
    title: inEnglish('policy.readOnly.title'),
    description: inEnglish('policy.readOnly.description'),
  },
  permissions(permission) {
    if (permission.endsWith('.read') || permission === 'plugins.manage' || permission === 'admin.access') return false
    return !isCapability(permission)
  },
  check({ permission, resource, allow, deny }) {
    const takesAccessAway = permission === 'users.manage' && resource?.kind === ACCESS_REMOVAL.kind
    return takesAccessAway ? allow() : deny(inEnglish('policy.readOnly.denial'))
  },
})

const verifiedEmail = definePolicy({
  id: 'verified-email',
  optional: { title: inEnglish('policy.verifiedEmail.title'), description: inEnglish('policy.verifiedEmail.description') },
  check: ({ session, allow, deny }) => session.user.emailVerified ? allow() : deny(inEnglish('policy.verifiedEmail.denial')),
})

const twoFactor = definePolicy({
  id: 'two-factor',
  optional: { title: inEnglish('policy.twoFactor.title'), description: inEnglish('policy.twoFactor.description') },
  check({ session, allow, deny }) {
    if (session.hasSecondFactor === true) return allow()
    // A key made with a password alone would be a way around the policy, also after its creator has set a factor up.
    if (session.apiKey) return deny(inEnglish('policy.twoFactor.keyDenial'))
    return deny(inEnglish('policy.twoFactor.denial'), { remedy: 'two-factor' })
  },
})

/** Empty for anything but a domain. Letters only: the URL parser would also accept `a.com/b` and percent escapes. */
function toAsciiDomain(text: string): string {
  if (/^[a-z\d-]+(?:\.[a-z\d-]+)+$/.test(text)) return text
  return /^[\p{L}\p{M}\p{N}-]+(?:\.[\p{L}\p{M}\p{N}-]+)+$/u.test(text) ? domainToASCII(text) : ''
}

const emailDomains = definePolicy({
  id: 'email-domains',
  optional: {
    title: inEnglish('policy.emailDomains.title'),
    description: inEnglish('policy.emailDomains.description'),
    entries: {
      label: inEnglish('policy.emailDomains.entries'),
      example: 'example.com',
      schema: z.string().transform(text => toAsciiDomain(text.replace(/^@/, ''))).pipe(z.string().min(1)),
    },
  },
  check({ session: { user }, entries, allow, deny }) {
    // Anyone can sign up with any address, so only a verified one counts.
    const domain = user.emailVerified ? toAsciiDomain(/@([^@]+)$/.exec(user.email ?? '')?.[1] ?? '') : ''
    return entries.includes(domain) ? allow() : deny(inEnglish('policy.emailDomains.denial'))
  },
})

const matchers = new WeakMap<readonly string[], (address: string) => boolean>()

const ipAllowlist = definePolicy({
  id: 'ip-allowlist',
  optional: {
    title: inEnglish('policy.ipAllowlist.title'),
    description: inEnglish('policy.ipAllowlist.description'),
    entries: { label: inEnglish('policy.ipAllowlist.entries'), example: '203.0.113.0/24', schema: z.string().refine(isNetwork) },
  },
  check({ request: { clientAddress }, entries, allow, deny }) {
    if (!matchers.has(entries)) matchers.set(entries, matchNetworks(entries))
    if (!clientAddress) return deny(inEnglish('policy.ipAllowlist.noAddress'))
    return matchers.get(entries)!(clientAddress) ? allow() : deny(inEnglish('policy.ipAllowlist.denial', { address: clientAddress }))
  },
})

/** All are off until a workspace or the deployment turns them on. */
export const builtInPolicies: Policy[] = [readOnly, verifiedEmail, twoFactor, emailDomains, ipAllowlist]
