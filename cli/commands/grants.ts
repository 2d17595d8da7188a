import { issueSetupLink } from '../../server/auth/links/setup-link'
import { listCapabilities, isCapability } from '../../shared/access/roles'
import type { Capability } from '../../shared/access/roles'
import { OPERATOR } from '../../shared/administration'
import { defineOperatorCommand, usageError } from '../command'
import type { Command } from '../command'
import { inspectEnvironment } from '../environment/resolve'
import { readSiteWithPages } from '../environment/site'
import { describeUser, findUser, USER_ARGUMENT } from '../find-user'
import { openProjectStore, openStore } from '../store'

const CAPABILITY_ARGUMENT = { type: 'positional', default: 'deployment.admin', description: listCapabilities().join(', ') } as const

export const grant: Command = changeGrant('grant', 'Give a user a capability')
export const revoke: Command = changeGrant('revoke', 'Take a capability from a user')

function changeGrant(name: 'grant' | 'revoke', description: string): Command {
  return defineOperatorCommand({
    name,
    description,
    args: { user: USER_ARGUMENT, capability: CAPABILITY_ARGUMENT },
    async run(args, project) {
      const capability = readCapability(args.capability)
      const store = await openProjectStore(project)
      const { userId } = await findUser(store, args.user)
      const user = await store[name]({ actor: OPERATOR, userId, capability })
      return { json: user, lines: [`${describeUser(user)} now holds ${user.capabilities.join(', ') || 'no capability'}.`] }
    },
  })
}

export function readCapability(name: string): Capability {
  if (!isCapability(name)) throw usageError(`Unknown capability '${name}'. Choose one of: ${listCapabilities().join(', ')}.`)
  return name
}

export const setupLink: Command = defineOperatorCommand({
  name: 'setup-link',
  description: 'Issue the one-time link that makes the first administrator',
  args: {},
  async run(_args, { rootDir, realEnv }) {
    const { env } = inspectEnvironment(rootDir, realEnv)
    const site = await readSiteWithPages(rootDir, env)
    const link = await issueSetupLink(await openStore(rootDir, env), site)
    const warning = `Whoever opens it and signs in can become the administrator. It works once, until ${link.expiresAt}.`
    return { json: link, lines: [link.url, warning] }
  },
})
