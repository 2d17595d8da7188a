// Calls that the manual shows without the component around them. Each composable belongs in `setup`, and each change in a handler.
import { makeFunctionReference } from 'convex/server'
import type { Component, Ref } from 'vue'

export function decide(id: string): unknown {
  // #region decide
  const { isSignedIn, user, signOut } = useSession()
  const { workspace, role } = useSessionContext()
  const mayInvite = useCan('users.manage')
  const writing = useDecision('workspace.write', { kind: 'thread', id })
  const whyNot = computed(() => writing.value.allowed ? undefined : explainDenial(writing.value))
  // #endregion
  return { isSignedIn, user, signOut, workspace, role, mayInvite, whyNot }
}

export async function startWorkspace(): Promise<void> {
  // #region workspaces
  const { create, switchTo } = useWorkspaces()
  const sales = await create('Sales')
  await switchTo(sales.id)
  // #endregion
}

export function admitNewcomers(): void {
  // #region meta
  definePageMeta({ auth: true, admitsNewcomers: true })
  // #endregion
}

export async function invite(): Promise<unknown> {
  // #region invite
  const { invite } = useGatehouseInvitations()
  // Each result has an `invitation` or a `problem`. Null makes a link for anyone, in `invitation.url`.
  const [toAda, toAnyone] = await invite(['ada@example.com', null], 'editor')
  // #endregion
  return { toAda, toAnyone }
}

export async function join(token: string): Promise<void> {
  // #region join
  const { preview, accept } = useGatehouseInvitationLink()
  const { workspace, role, obstacle } = await preview(token)
  if (!obstacle && confirm(`Join ${workspace.name} as ${role}?`)) await accept(token)
  // #endregion
}

export async function addRole(): Promise<unknown> {
  // #region roles
  const { create } = useGatehouseRoles()
  const support = await create({ name: 'Support', permissions: ['workspace.read'] }) // `support.id` is now a role
  // #endregion
  return support
}

export async function addGroup(): Promise<void> {
  // #region groups
  const design = await useGatehouseGroups().create('Design')

  // In the component that shows one group:
  const { search, add } = useGatehouseGroupMembers(design)
  const [ada] = (await search('ada')).items
  if (ada) await add(ada)
  // #endregion
}

export async function shareThread(id: string): Promise<void> {
  // #region shares
  const { search, share } = useGatehouseShares({ kind: 'thread', id })
  const [grantee] = (await search('design')).items // it has a `userId` or a `groupId`, as a listed share does
  if (grantee) await share(grantee, 'reader')
  // #endregion
}

export async function makeKey(): Promise<string> {
  // #region keys
  // No later answer holds the secret.
  const { key } = await useGatehouseApiKeys().create({ name: 'CI', scopes: ['workspace.read'], expiresInDays: 90 })
  // #endregion
  return key
}

export async function readLog(): Promise<unknown> {
  // #region audit
  const { list, filter, describe } = useGatehouseAuditLog()
  const t = await useGatehouseText()
  filter.value = { action: 'member.removed' } // or actorId, from, before
  const sentences = computed(() => list.items.map(entry => describe(entry, t))) // "Ada removed Bob (viewer)"
  // #endregion
  return sentences
}

export function saveOrRemedy(problem: Ref<string>): unknown {
  // #region remedy
  const { follow } = useGatehouseRemedy()

  async function save(): Promise<void> {
    try {
      await $fetch('/api/payouts', { method: 'POST' })
    }
    catch (error) {
      if (!await follow(error)) problem.value = describeFailure(error).message
    }
  }
  // #endregion
  return save
}

export async function fetchToken(): Promise<unknown> {
  // #region token
  const token = await useAuthTokenBroker().getProviderToken({ providerId: 'reports' })
  // #endregion
  return token
}

export async function watchThreads(workspaceId: string, show: (page: unknown) => void): Promise<void> {
  // #region convex
  const convex = await useConvex()
  convex?.onUpdate(makeFunctionReference<'query'>('chat:latestThreads'), { workspaceId }, show)
  // #endregion
}

export function addClient(SignIn: Component): void {
  // #region client
  registerAuthClient({ id: 'accounts', SignIn, signOut: () => $fetch<undefined>('/logout', { method: 'POST' }) })
  // #endregion
}

export async function manageAccount(): Promise<void> {
  // #region account
  await useGatehouseLocalAddress().request({ newEmail: 'ada@example.org' })
  await useGatehouseLocalSessions().endOthers()
  // #endregion
}

export async function signInWithCode(email: string, password: string, askForCode: () => Promise<string>): Promise<void> {
  // #region code
  const { signIn } = useGatehouseLocalAccount()
  const { submitCode } = useGatehouseFactorSignIn()

  const { needsCode } = await signIn({ email, password }, '/todos')
  if (needsCode) await submitCode({ code: await askForCode() }, '/todos')
  // #endregion
}

export async function addFactors(password: string, askForCode: (totpURI: string) => Promise<string>): Promise<string[]> {
  // #region factors
  const { addPasskey, setUpApp, confirmApp } = useGatehouseFactors()
  await addPasskey({ name: 'Laptop' })

  const { totpURI, backupCodes } = await setUpApp({ password })
  await confirmApp({ code: await askForCode(totpURI) })
  // #endregion
  return backupCodes
}

export async function useSocialButtons(): Promise<unknown> {
  // #region social
  const { providers, signIn } = await useGatehouseSocialSignIn()
  const buttons = providers.value.map(({ id, label }) => ({ label, onClick: () => signIn(id, { returnTo: '/todos' }) }))

  const { connections, disconnect } = await useGatehouseSocialConnections()
  // #endregion
  return { buttons, connections, disconnect }
}
