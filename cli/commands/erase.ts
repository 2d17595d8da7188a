import { asErasingStore, listObstacles, purgeOwnTables } from '../../server/auth/account/erasure-steps'
import { eraseLocalAccount, findLocalAccountId } from '../../server/auth/providers/local/erase-accounts'
import { OPERATOR } from '../../shared/administration'
import { err } from '../../shared/errors'
import { defineOperatorCommand, usageError } from '../command'
import type { Command } from '../command'
import { inspectEnvironment } from '../environment/resolve'
import { describeUser, findUser, USER_ARGUMENT } from '../find-user'
import { accountsPlaceOf, openStore } from '../store'

export const erase: Command = defineOperatorCommand({
  name: 'erase',
  description: 'Erase a user for good, with the workspaces that nobody else is in',
  args: { user: USER_ARGUMENT, yes: { type: 'boolean', description: 'Confirm it. It cannot be undone.' } },
  async run(args, { rootDir, realEnv }) {
    const { env } = inspectEnvironment(rootDir, realEnv)
    const store = asErasingStore(await openStore(rootDir, env))
    const place = accountsPlaceOf(env)

    // Whoever signs up on a closed site and never uses their link has a `local` account, and no user.
    const address = args.user.trim()
    const localId = address.includes('@') ? await findLocalAccountId(env, place, address, rootDir) : undefined
    const isUnused = localId && !await store.findUserByAccount({ provider: 'local', providerUserId: localId })
    if (isUnused && (await store.findUsersByEmail(address)).length === 0) {
      if (!args.yes) throw usageError(`This would erase the local account of ${address}, which has no user. Add --yes to do it.`)
      await eraseLocalAccount(env, place, localId, rootDir)
      return { json: { userId: null, isErased: true }, lines: [`The local account of ${address} is erased. It had no user.`] }
    }

    const user = await findUser(store, args.user)
    if (!args.yes) throw usageError(`This would erase ${describeUser(user)} for good. Add --yes to do it.`)

    const { userIds } = await store.eraseUser({ actor: OPERATOR, userId: user.userId }).catch(async (error: unknown) => {
      const list = (await listObstacles(store, user, error)).map(({ id, name }) => `${id} (${name})`).join(', ')
      if (!list) throw error
      const advice = 'Suspend them, then run `gatehouse appoint-owner WORKSPACE USER` for each.'
      throw err('ERR_LAST_OWNER', `${describeUser(user)} is the only owner of ${list}. ${advice}`)
    })

    for (const userId of userIds) {
      await Array.fromAsync(purgeOwnTables(store, userId, id => eraseLocalAccount(env, place, id, rootDir)))
    }
    return {
      json: { userId: user.userId, isErased: true },
      lines: [`${user.userId} is erased. The server's next maintenance removes their workspaces' contents and the app's own data.`],
    }
  },
})
