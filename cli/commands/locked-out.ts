// Ways back into a workspace that nobody can manage any more.
import { OPERATOR } from '../../shared/administration'
import { defineOperatorCommand } from '../command'
import type { Command } from '../command'
import { describeUser, findUser, USER_ARGUMENT } from '../find-user'
import { openProjectStore } from '../store'

export const appointOwner: Command = defineOperatorCommand({
  name: 'appoint-owner',
  description: 'Make a member the owner of a workspace that has no owner who can sign in',
  args: { workspace: { type: 'positional', required: true, description: 'The id in its URL' }, user: USER_ARGUMENT },
  async run(args, project) {
    const store = await openProjectStore(project)
    const user = await findUser(store, args.user)
    await store.appointOwner!({ actor: OPERATOR, workspaceId: args.workspace, userId: user.userId })
    return { json: { workspaceId: args.workspace, userId: user.userId }, lines: [`${describeUser(user)} now owns that workspace.`] }
  },
})

export const policyOff: Command = defineOperatorCommand({
  name: 'policy off',
  description: 'Turn off an optional policy with which a workspace has locked itself out',
  args: {
    workspace: { type: 'positional', required: true, description: 'The id in its URL' },
    policy: { type: 'positional', required: true, description: 'Such as ip-allowlist' },
  },
  async run({ workspace, policy }, project) {
    const store = await openProjectStore(project)
    const outcome = await store.setWorkspacePolicy({ actor: OPERATOR, workspaceId: workspace, policyId: policy, entries: null })
    const line = outcome.wasChanged ? `${policy} is off in that workspace.` : `${policy} was not on in that workspace. Nothing was changed.`
    return { json: outcome, lines: [line] }
  },
})
