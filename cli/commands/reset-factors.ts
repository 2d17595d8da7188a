import { resetFactors } from '../../server/auth/account/reset-factors'
import { createNotifier } from '../../server/auth/notifier/create'
import { OPERATOR } from '../../shared/administration'
import { defineOperatorCommand } from '../command'
import type { Command } from '../command'
import { inspectEnvironment } from '../environment/resolve'
import { readSite } from '../environment/site'
import { describeUser, findUser, USER_ARGUMENT } from '../find-user'
import { accountsPlaceOf, openStore } from '../store'

export const resetUserFactors: Command = defineOperatorCommand({
  name: 'reset-factors',
  description: 'Remove a user\'s passkeys, authenticator app and recovery codes, and end their sessions',
  args: { user: USER_ARGUMENT },
  async run(args, { rootDir, realEnv }) {
    const { env } = inspectEnvironment(rootDir, realEnv)
    const store = await openStore(rootDir, env)
    const user = await findUser(store, args.user)
    const configured = await createNotifier(env)
    // That one would print the mail into this command's output.
    const notifier = configured.channel === 'console' ? undefined : configured

    const site = { settings: env, store, place: accountsPlaceOf(env), rootDir, url: readSite(env).url, notifier }
    const { isTold } = await resetFactors(site, { actor: OPERATOR, userId: user.userId })
    return {
      json: { userId: user.userId, isReset: true, isTold },
      lines: [
        `The factors and sessions of ${describeUser(user)} are gone.`,
        isTold ? 'They were told by mail.' : 'No mail was sent, so tell them yourself.',
      ],
    }
  },
})
