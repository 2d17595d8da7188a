import { issueSetupLink } from '../../server/auth/links/setup-link'
import { defineOperatorCommand } from '../command'
import type { Command } from '../command'
import { inspectEnvironment } from '../environment/resolve'
import { readSiteWithPages } from '../environment/site'
import { openStore } from '../store'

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
