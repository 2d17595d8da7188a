import { rotateSigningKeys } from '../../server/auth/tokens/key-schedule'
import { defineOperatorCommand } from '../command'
import type { Command } from '../command'
import { inspectEnvironment } from '../environment/resolve'
import { openStore } from '../store'

export const keysRotate: Command = defineOperatorCommand({
  name: 'keys rotate',
  description: 'Publish a new key for signing tokens, and retire the old one once its tokens have ended',
  args: {
    now: { type: 'boolean', description: 'Replace every key at once, after a leak or a new app secret' },
  },
  async run({ now }, { rootDir, realEnv }) {
    const { env } = inspectEnvironment(rootDir, realEnv)
    const { kid, signsFromMs } = await rotateSigningKeys(await openStore(rootDir, env), env, { now })
    const signsFrom = new Date(signsFromMs).toISOString()
    return { json: { kid, signsFrom }, lines: [`The key ${kid} is published, and signs from ${signsFrom}.`] }
  },
})
