// The app's server in the test's own process. Only the provider and the database are not the real ones.
import { randomUUID } from 'node:crypto'
import { basename } from 'node:path'
import process from 'node:process'
import * as h3 from 'h3'
import type { EventHandler, RouterMethod } from 'h3'
import * as gatehouse from '../../server/auth'
import { installPolicies } from '../../server/auth/policies/install'
import { installResources } from '../../server/auth/records/resources'
import { readRawSettings } from '../../server/auth/settings/raw'
import { useSettings, useSite } from '../../server/auth/settings/runtime'
import { defineBackend } from '../../server/auth/stores/built-in'
import { storeRegistry } from '../../server/auth/stores/selected'
import type { AccessDeclaration } from '../../shared/access/declaration'
import { installAccess } from '../../shared/access/roles'
import type { ProviderAssurance } from '../../shared/assurance'
import type { ProviderUser } from '../../shared/identity'
import type { AccountKey } from '../../shared/people'
import type { AuthWorkspaceStore } from '../../shared/store'
import { runtimeConfig, useRuntimeConfig } from '../outside-nitro'
import { findAppFiles } from './app-files'
import type { AppFiles } from './app-files'

export interface TestServer {
  store: AuthWorkspaceStore
  /** Gives the headers that sign a request in as the new account. */
  addAccount: (
    profile: Omit<ProviderUser, 'id'>,
    signIn: ProviderAssurance,
  ) => Promise<{ account: AccountKey, headers: Record<string, string> }>
  fetch: (path: string, init: RequestInit) => Promise<Response>
}

type SignIns = Map<string, ProviderAssurance & { user: ProviderUser }>

type Hook = (...args: unknown[]) => unknown

const ID = 'route-test'
const ACCOUNT_HEADER = 'x-route-test-account'
const SESSION_LIFE_MS = 60 * 60_000

export async function startTestServer(rootDir: string): Promise<TestServer> {
  const files = await findAppFiles(rootDir)
  installSettings(files)
  const signIns: SignIns = new Map()
  await registerStandIns(signIns)
  const handle = h3.toWebHandler(await loadApp(files))
  const store = await gatehouse.useWorkspaceStore()

  return {
    store,
    async addAccount(profile, signIn) {
      const account = { provider: ID, providerUserId: randomUUID() }
      signIns.set(account.providerUserId, { ...signIn, user: { id: account.providerUserId, ...profile } })
      await store.getOrCreateUser({ ...account, ...profile })
      return { account, headers: { [ACCOUNT_HEADER]: account.providerUserId } }
    },
    fetch: (path, init) => handle(new Request(new URL(path, useSite().origin), init)),
  }
}

/** Whatever the environment says, a test reaches no real provider, store or mail server. */
function installSettings({ config }: AppFiles): void {
  Object.assign(runtimeConfig, config.runtimeConfig)
  const defaults = { NUXT_PUBLIC_SITE_URL: 'http://localhost:3000', NUXT_APP_SECRET: randomUUID() }
  const fixed = { NUXT_AUTH_PROVIDER: ID, NUXT_AUTH_STORE: ID, NUXT_AUTH_SMTP_URL: undefined, NUXT_AUTH_NOVU_SECRET_KEY: undefined }
  // In place, since a file that the test imported may have read the settings already.
  Object.assign(useSettings(), defaults, readRawSettings(process.env, runtimeConfig), fixed)
}

async function registerStandIns(signIns: SignIns): Promise<void> {
  // On demand, since Vite refuses `node:sqlite` to a test that runs in a DOM, and such a test may use the rest of the kit.
  const { IN_MEMORY, openDatabase } = await import('../../server/auth/stores/sqlite/database')
  const { openSqliteBackend } = await import('../../server/auth/stores/sqlite/store')
  const database = await openDatabase(IN_MEMORY)
  storeRegistry.register(defineBackend({ id: ID, open: (_settings, set, handWritten) => openSqliteBackend(database, set, handWritten) }))
  gatehouse.registerAuthProvider({
    id: ID,
    create: () => ({
      name: ID,
      credentialHeaders: [ACCOUNT_HEADER],
      getSession(event) {
        const signIn = signIns.get(h3.getHeader(event, ACCOUNT_HEADER) ?? '')
        return signIn ? { provider: ID, ...signIn, expiresAt: new Date(Date.now() + SESSION_LIFE_MS) } : null
      },
    }),
  })
}

async function loadApp(files: AppFiles): Promise<h3.App> {
  const hooks: { name: string, run: Hook }[] = []
  const callHook = (name: string) => async (...args: unknown[]): Promise<void> => {
    for (const hook of hooks.filter(hook => hook.name === name)) await hook.run(...args)
  }
  const app = h3.createApp({ onRequest: callHook('request'), onBeforeResponse: callHook('beforeResponse'), onError: answerError })
  const nitroApp = { h3App: app, hooks: { hook: (name: string, run: Hook) => void hooks.push({ name, run }) } }

  addGlobals({ ...h3, ...gatehouse, useRuntimeConfig, useNitroApp: () => nitroApp, defineNitroPlugin: (plugin: Hook) => plugin })
  installAccess(files.accessFile ? await loadDefault<AccessDeclaration>(files.accessFile) : {})
  for (const path of files.utils) {
    const { default: unnamed, ...named } = await load(path)
    addGlobals(unnamed === undefined ? named : { ...named, [autoImportNameOf(path)]: unnamed })
  }

  const loadAll = (sources: AppFiles['policies']): Promise<[string, object][]> =>
    Promise.all(sources.map(async ({ name, path }): Promise<[string, object]> => [name, await load(path)]))
  const faults = [...installResources(await loadAll(files.resources)), ...installPolicies(await loadAll(files.policies), useSettings())]
  if (faults.length > 0) throw new Error(`The app's policies or resources are at fault:\n${faults.join('\n')}`)

  for (const path of files.plugins) await (await loadDefault<Hook>(path))(nitroApp)
  for (const path of files.middleware) app.use(await loadDefault<EventHandler>(path))
  const router = h3.createRouter({ preemptive: true })
  // Backwards, so that the app's route replaces a layer's.
  for (const { pattern, method, path } of files.routes.toReversed()) {
    router.use(pattern, h3.defineLazyEventHandler(() => loadDefault<EventHandler>(path)), method as RouterMethod | undefined)
  }
  return app.use(router)
}

/** In the shape of Nitro's answer. A handler's own crash is shown in full, since it is what the test's author needs to see. */
function answerError(error: h3.H3Error, event: h3.H3Event): Promise<void> {
  const { statusCode, statusMessage, message, data } = error
  if (error.unhandled) console.error(error.cause ?? error)
  h3.setResponseStatus(event, statusCode, statusMessage)
  return h3.send(event, JSON.stringify({ error: true, statusCode, statusMessage, message, data }), 'application/json')
}

/** A global that is there already stays, so that a test can stub an auto-import. */
function addGlobals(values: object): void {
  Object.assign(globalThis, Object.fromEntries(Object.entries(values).filter(([name]) => !(name in globalThis))))
}

function autoImportNameOf(path: string): string {
  return basename(path).replace(/\.\w+$/, '').replace(/[-_.](\w)/g, (_match, letter: string) => letter.toUpperCase())
}

/** Through vitest, so that the app's files are the same modules as in the test, and its mocks apply. */
function load(path: string): Promise<Record<string, unknown>> {
  return import(/* @vite-ignore */ path)
}

async function loadDefault<Value>(path: string): Promise<Value> {
  return (await load(path)).default as Value
}
