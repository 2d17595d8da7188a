import { randomUUID } from 'node:crypto'
import fc from 'fast-check'
import { expect, it, onTestFinished } from 'vitest'
import { OPERATOR } from '../../shared/administration'
import { DAY_MS, newAccount, outcomeOf, readAll, signUp } from '../../testing/store/context'
import { createModel } from './model'
import { STORE_OPENERS } from './open'

const USERS = 4
const WEIGHTS = {
  createInvitation: 5, acceptInvitation: 12, changeRole: 8, removeMember: 8, transferOwnership: 3, deleteWorkspace: 0.5,
  suspendUser: 2, restoreUser: 3, grant: 1, revoke: 2, appointOwner: 4,
  eraseUser: 1.5, eraseSelf: 1.5, setAccountAside: 3, reclaim: 3,
}
const BY_KEY_TOO = ['changeRole', 'removeMember', 'transferOwnership', 'deleteWorkspace']
const NARROW_SCOPES = ['users.manage', 'workspace.read', 'workspace.settings.manage']
const BY_OPERATOR = ['suspendUser', 'restoreUser', 'grant', 'revoke', 'appointOwner', 'eraseUser']

// Taken modulo the number of people, which a reset raises.
const person = fc.nat(59)
const step = fc.noBias(fc.record({
  name: fc.oneof(...Object.entries(WEIGHTS).map(([name, weight]) => ({ weight: weight * 4, arbitrary: fc.constant(name) }))),
  anyone: person,
  user: person,
  at: fc.nat(1),
  role: fc.constantFrom('owner', 'editor', 'viewer'),
  // Mostly an owner acts, or little would ever happen.
  prefersOwner: fc.nat(3),
  invitationAge: fc.nat(4),
  avoidsKey: fc.nat(3),
}))

/** Each run starts with members in both workspaces, and spare invitations. */
const OPENING = [0, 1].flatMap(at => [2, 3].flatMap((anyone) => {
  const invite = { name: 'createInvitation', anyone: at, at, user: at, role: 'viewer', invitationAge: 0, avoidsKey: 1 }
  return [invite, invite, { ...invite, name: 'acceptInvitation', anyone }]
}))

async function erase(store, input) {
  for (const userId of (await store.eraseUser(input)).userIds) {
    while (!(await store.purgeUser(userId)).isDone);
    await store.finishErasure(userId)
  }
}

/** The steps that are more than one call to the store, or that change who is who. */
const LONGER_STEPS = {
  eraseUser: erase,
  eraseSelf: (store, { userId }) => erase(store, { actor: { userId }, userId }),
  async setAccountAside(store, { userId }, people) {
    const earlier = people.find(one => one.userId === userId)
    const successor = newAccount()
    await store.setAccountAside({ account: earlier.account, successor, email: earlier.email })
    const holderId = (await store.findUserByAccount(successor)).userId
    people.push({ account: successor, actor: { userId: holderId }, userId: holderId, earlier })
  },
  async reclaim(store, { userId }, people) {
    const { account, earlier } = people.find(one => one.userId === userId)
    await store.answerEarlierAccount({ successor: account, isMine: true })
    earlier.account = account
  },
}

/** Those whom a step may be about. An address is proved once, and only a holder has something to reclaim. */
function listCandidates({ users }, name) {
  const present = [...users.keys()].filter(user => !users[user].isMerged)
  const holders = present.filter(user => users[user].earlier !== undefined)
  if (name === 'reclaim' && holders.length > 0) return holders
  if (name !== 'setAccountAside') return present
  return present.filter(user => !users[user].isErased && !holders.some(holder => holder === user || users[holder].earlier === user))
}

async function expectSameState(store, model, people, at) {
  const { roles, isDeleted, logged } = model.workspaces[at]
  const { workspaceId } = people[at]
  const actual = await Promise.all(people.map(({ userId }) => store.getWorkspaceRole({ userId, workspaceId })))
  expect(actual).toEqual(people.map((_, user) => roles.get(user) ?? null))
  if (!isDeleted) {
    // Only an account that was set aside goes without an heir, when its holder is erased. An administrator then appoints one.
    if (!model.users.some(one => one.isSetAside && one.isErased)) expect(actual).toContain('owner')
    const pending = await readAll(cursor => store.listInvitations({ workspaceId, cursor }))
    expect(pending.map(({ role }) => role).sort()).toEqual(model.invitations.filter(one => one.isLive && one.at === at).map(({ role }) => role).sort())
  }
  const log = await readAll(cursor => store.listAudit({ workspaceId, cursor }))
  expect(log.filter(({ action }) => !/^(?:invitation|api_key)\./.test(action))).toHaveLength(logged)
}

it.each(STORE_OPENERS)('%s agrees with the model after each of a run of random operations', async (_name, open) => {
  const { store, close } = await open()
  onTestFinished(close)
  const seen = new Set()

  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 40, maxLength: 40 }), async (steps) => {
    const model = createModel(USERS)
    const people = await Promise.all(model.users.map(() => signUp(store)))
    try {
      for (const { name, at, role, prefersOwner, invitationAge, avoidsKey, ...drawn } of [...OPENING, ...steps]) {
        const candidates = listCandidates(model, name)
        if (candidates.length === 0) continue
        const [anyone, user] = [drawn.anyone, drawn.user].map(number => candidates[number % candidates.length])
        const isAccepting = name === 'acceptInvitation'
        const [owner = anyone] = [...model.workspaces[at].roles].findLast(([, held]) => held === 'owner') ?? []
        const actor = prefersOwner && !isAccepting ? owner : anyone
        const tokenHash = isAccepting ? model.invitations.at(-1 - invitationAge)?.tokenHash ?? 'none' : randomUUID()
        const { workspaceId } = people[at]
        const keyForm = { actor: people[actor].actor, workspaceId, name: 'Key', scopes: NARROW_SCOPES, keyHash: randomUUID(), hint: '', lifeMs: null }
        // Only an active owner can make one.
        const key = !avoidsKey && BY_KEY_TOO.includes(name) ? await store.createApiKey(keyForm).catch(() => undefined) : undefined
        const input = {
          actor: BY_OPERATOR.includes(name) ? OPERATOR : { ...people[actor].actor, keyId: key?.id },
          account: people[actor].account,
          workspaceId,
          userId: people[user].userId,
          ...{ role, tokenHash, email: null, lifeMs: DAY_MS, capability: 'deployment.admin' },
        }
        const outcome = await outcomeOf(LONGER_STEPS[name]?.(store, input, people) ?? store[name](input))

        expect([name, outcome]).toEqual([name, model.operations[name]({ actor, at, user, role, tokenHash, isNarrowKey: Boolean(key) })])
        expect(await store.hasActiveAdmin()).toBe(model.listAdmins().length > 0)
        await expectSameState(store, model, people, at)
        seen.add(outcome === 'ok' ? name : outcome)
        if (name in LONGER_STEPS) seen.add(`${name}: ${outcome}`)
        if (key) seen.add(`key: ${outcome}`)
        if (model.invitations.some(one => one.isLive && one.tokenHash === tokenHash && one.barred.has(actor))) seen.add('barred')
      }
    }
    finally {
      await Promise.all(people.map(({ account }) => store.deactivateAccount(account)))
    }
  }), { seed: 3, numRuns: 8, endOnFailure: true })

  // The run is worth something only if it met every operation and every rule.
  expect([...seen]).toEqual(expect.arrayContaining([
    ...Object.keys(WEIGHTS), 'ERR_LAST_OWNER', 'ERR_LAST_ADMIN', 'ERR_INVALID_CODE', 'ERR_FORBIDDEN', 'ERR_SUSPENDED',
    'key: ok', 'key: ERR_FORBIDDEN', 'barred', 'ERR_UNAUTHENTICATED', 'eraseUser: ERR_LAST_OWNER',
  ]))
}, 600_000)
