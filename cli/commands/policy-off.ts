import { OPERATOR } from '../../shared/administration'
import { defineOperatorCommand } from '../command'
import type { Command } from '../command'
import { openProjectStore } from '../store'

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
