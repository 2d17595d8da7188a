import { OPERATOR } from '../../shared/administration'
import { err } from '../../shared/errors'
import { defineOperatorCommand, usageError } from '../command'
import type { Command } from '../command'
import { describeUser, readIdentity, warnOfOwnerless } from '../find-user'
import { openProjectStore } from '../store'

export const endAccount: Command = defineOperatorCommand({
  name: 'end-account',
  description: 'End an account that its provider has deleted, and with it the user\'s keys and invitations',
  args: { account: { type: 'positional', required: true, description: 'provider:id, as `gatehouse users` shows it' } },
  async run(args, project) {
    const account = readIdentity(args.account)
    if (!account) throw usageError('Name the account as provider:id, since a user may have several.')
    const store = await openProjectStore(project)
    await store.deactivateAccount({ ...account, actor: OPERATOR })
    const user = await store.findUserByAccount(account)
    if (!user) throw err('ERR_NOT_FOUND', `No user has the identity "${args.account}". \`gatehouse users\` lists them.`)

    const others = user.accounts.filter(({ isActive }) => isActive).map(({ provider, providerUserId }) => `${provider}:${providerUserId}`)
    if (others.length > 0) {
      const line = `That account is ended. ${describeUser(user)} keeps their keys and invitations, through ${others.join(', ')}.`
      return { json: user, lines: [line] }
    }
    const onlyOwnerOf = await store.listWorkspacesDependingOn?.(user.userId) ?? []
    return {
      json: { ...user, onlyOwnerOf },
      lines: [`${describeUser(user)} is ended, with their keys and invitations.`, ...warnOfOwnerless(onlyOwnerOf)],
    }
  },
})
