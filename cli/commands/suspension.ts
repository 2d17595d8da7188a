import { OPERATOR } from '../../shared/administration'
import { defineOperatorCommand } from '../command'
import type { Command } from '../command'
import { describeUser, findUser, USER_ARGUMENT, warnOfOwnerless } from '../find-user'
import { openProjectStore } from '../store'

export const suspend: Command = changeSuspension('suspend', 'Stop every credential of a user', 'suspendUser')
export const restore: Command = changeSuspension('restore', 'Lift a suspension, and a provider\'s block', 'restoreUser')

function changeSuspension(name: string, description: string, change: 'suspendUser' | 'restoreUser'): Command {
  return defineOperatorCommand({
    name,
    description,
    args: { user: USER_ARGUMENT },
    async run(args, project) {
      const store = await openProjectStore(project)
      const { userId } = await findUser(store, args.user)
      const user = await store[change]({ actor: OPERATOR, userId })
      const onlyOwnerOf = user.status === 'active' ? [] : await store.listWorkspacesDependingOn?.(userId) ?? []
      return { json: { ...user, onlyOwnerOf }, lines: [`${describeUser(user)} is ${user.status}.`, ...warnOfOwnerless(onlyOwnerOf)] }
    },
  })
}
