import { createSigner, newId, nowSeconds } from './signer'
import type { Claims, Signer } from './signer'

export interface User {
  id: string
  email: string
  emailVerified: boolean
  password: string
  firstName: string | null
  lastName: string | null
  updatedAtMs: number
}

export interface Session {
  id: string
  user: User
  createdAtMs: number
}

/** One browser, which Clerk calls a client. */
export interface Client {
  id: string
  session?: Session
  signIn?: { id: string, user: User }
  signUp?: { id: string, email: string, password: string, codeSent: boolean }
}

export interface InstanceOptions {
  /** `test` is a development instance, whose handshake answers in the URL instead of a cookie. */
  kind: 'live' | 'test'
  /** Whether a handshake returns its cookies in a signed token, or a nonce to redeem on the Backend API. */
  handshake: 'nonce' | 'token'
  /** Whether session tokens carry `email`, `email_verified` and `name`. */
  profileClaims: boolean
}

/** What both APIs of one Clerk instance share. */
export interface Instance extends InstanceOptions {
  issuer: string
  secretKey: string
  signer: Signer
  users: Map<string, User>
  clients: Map<string, Client>
  sessions: Map<string, Session>
  cookiesByNonce: Map<string, string[]>
}

export const EMAIL_CODE = '424242'
const TOKEN_LIFETIME_SECONDS = 60

export function createInstance(options: InstanceOptions): Instance {
  return {
    ...options,
    issuer: '',
    secretKey: newId(`sk_${options.kind}`),
    signer: createSigner(),
    users: new Map(),
    clients: new Map(),
    sessions: new Map(),
    cookiesByNonce: new Map(),
  }
}

export function addUser(instance: Instance, fields: Partial<User> = {}): User {
  const id = fields.id ?? newId('user')
  const user: User = {
    id,
    email: `${id.slice(-8)}@example.test`,
    emailVerified: true,
    password: 'a long enough passphrase',
    firstName: 'Ada',
    lastName: 'Lovelace',
    updatedAtMs: Date.now(),
    ...fields,
  }
  instance.users.set(id, user)
  return user
}

export function findUserByEmail(instance: Instance, email: string | null): User | undefined {
  return [...instance.users.values()].find(user => user.email === email)
}

export function openSession(instance: Instance, user: User): Session {
  const session = { id: newId('sess'), user, createdAtMs: Date.now() }
  instance.sessions.set(session.id, session)
  return session
}

export function profileClaimsOf(user: User): Claims {
  const name = [user.firstName, user.lastName].filter(Boolean).join(' ') || null
  return { email: user.email, email_verified: user.emailVerified, name }
}

/** From 3.29, `@clerk/backend` takes only a token of this category for a session's. */
const SESSION_CATEGORY = 'cl_B7d4PD111AAA'

/** A claim set to undefined in `claims` is left out. */
export function sessionToken(instance: Instance, { id, user }: Session, claims: Claims = {}, header: Claims = {}): string {
  const profile = instance.profileClaims ? profileClaimsOf(user) : {}
  const session = { v: 2, sid: id, sts: 'active', fva: [0, -1] }
  return instance.signer.sign({ ...standardClaims(instance, user), ...session, ...profile, ...claims }, { cat: SESSION_CATEGORY, ...header })
}

/** A token from a JWT template names its audience and no session. */
export function templateToken(instance: Instance, { user }: Session, template: string, claims: Claims = {}): string {
  return instance.signer.sign({ ...standardClaims(instance, user), aud: template, ...claims })
}

function standardClaims({ issuer }: Instance, user: User): Claims {
  const now = nowSeconds()
  return { iss: issuer, sub: user.id, jti: newId('jti'), iat: now, nbf: now - 10, exp: now + TOKEN_LIFETIME_SECONDS }
}
