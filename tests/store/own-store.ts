import { randomUUID } from 'node:crypto'
import { onTestFinished, vi } from 'vitest'
import { OPERATOR } from '../../shared/administration'
import { invite, newAccount, outcomeOf, resolved, signUp } from '../../testing/store/context'
import { STORE_OPENERS } from './open'

/** An empty store for one test, with the steps that tests of the rules repeat. The rules are the same on every store. */
export async function openOwnStore() {
  const { store, port, close } = await STORE_OPENERS[0][1]()
  onTestFinished(() => {
    vi.useRealTimers()
    return close()
  })

  const accept = ({ account }, { tokenHash }) => outcomeOf(store.acceptInvitation({ account, tokenHash }))
  const byOperator = (name, { userId }, rest) => store[name]({ actor: OPERATOR, userId, ...rest })

  async function keyOf({ actor }, workspaceId, terms) {
    const form = { name: 'Job', scopes: ['workspace.read'], keyHash: randomUUID(), hint: 'hint', lifeMs: null, ...terms }
    const { id } = await store.createApiKey({ actor, workspaceId, ...form })
    return { id, keyHash: form.keyHash, actor: { ...actor, keyId: id } }
  }

  async function purge({ userId }) {
    while (!(await store.purgeUser(userId)).isDone);
    await store.finishErasure(userId)
  }

  /** Gives the person who has proved the address. */
  async function setAside({ account, email }) {
    const successor = newAccount()
    await store.setAccountAside({ account, successor, email })
    const { user, workspace } = resolved(await store.provision(successor))
    return { account: successor, actor: { userId: user.id }, userId: user.id, email, workspaceId: workspace.id }
  }

  return {
    store,
    port,
    ada: await signUp(store),
    accept,
    byOperator,
    keyOf,
    purge,
    setAside,
    join: async (person, owner, role = 'viewer') => accept(person, await invite(store, owner, owner.workspaceId, { role })),
    remove: ({ userId }, { actor, workspaceId }) => outcomeOf(store.removeMember({ actor, workspaceId, userId })),
    reclaim: ({ account }) => outcomeOf(store.answerEarlierAccount({ successor: account, isMine: true })),
    erase: person => byOperator('eraseUser', person).then(() => purge(person)),
    overviewOf: async ({ workspaceId }) => (await store.listWorkspaces({})).items.find(({ id }) => id === workspaceId),
  }
}
