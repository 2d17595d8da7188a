import { err } from '../../../shared/errors'
import { isPolicy } from '../../../shared/policies/define'
import type { Policy } from '../../../shared/policies/define'
import { parseEntries, splitEntries } from '../../../shared/policies/entries'
import { registerPolicy } from '../../../shared/policies/installed'
import { readSwitch } from '../../../shared/setting-text'
import type { RawSettings } from '../settings/raw'
import { recordCacheLookup } from '../upkeep/metrics'
import { builtInPolicies } from './built-in'

const SETTING_PREFIX = 'NUXT_AUTH_POLICY_'

const settingNameOf = ({ id }: Policy): string => SETTING_PREFIX + id.toUpperCase().replaceAll('-', '_')

/** Registers ours and those of `server/policies/`. Gives a sentence for each fault: a policy that is not running must stop the server. */
export function installPolicies(files: [name: string, exported: object][], settings: RawSettings): string[] {
  const faults: string[] = []
  const policies = [...builtInPolicies]
  for (const [file, exported] of files) {
    const found = new Set(Object.values(exported).filter(isPolicy))
    if (found.size === 0) faults.push(`server/policies/${file} exports no definePolicy({ … }).`)
    policies.push(...found)
  }

  for (const policy of policies) {
    try {
      registerPolicy(policy, readEnforcement(policy, settings), result => recordCacheLookup('policy-facts', result))
    }
    catch (error) {
      faults.push((error as Error).message)
    }
  }

  const known = policies.filter(policy => policy.optional).map(settingNameOf)
  const strays = Object.keys(settings).filter(name => name.startsWith(SETTING_PREFIX) && !known.includes(name))
  return [...faults, ...strays.map(name => `${name} names no optional policy. Choose among: ${known.join(', ')}.`)]
}

/** The entries with which the deployment enforces an optional policy, if it does. */
function readEnforcement(policy: Policy, settings: RawSettings): string[] | undefined {
  const name = settingNameOf(policy)
  const value = settings[name]
  if (!policy.optional || value === undefined || readSwitch(value) === false) return undefined
  if (!policy.optional.entries && !readSwitch(value)) throw err('ERR_SETTINGS', `${name} must be true or false.`)
  try {
    return parseEntries(policy.optional, splitEntries(value))
  }
  catch (error) {
    throw err('ERR_SETTINGS', `${name} is at fault: ${(error as Error).message}`)
  }
}
