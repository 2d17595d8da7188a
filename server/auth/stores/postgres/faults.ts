import { authError, err, isGatehouseError } from '../../../../shared/errors'
import { inEnglish } from '../../../../shared/messages/english'

const SETTING = 'NUXT_AUTH_POSTGRES_URL'

interface PostgresError {
  /** An SQLSTATE, or one of Node's codes. */
  code?: string
  message?: string
}

export function codeOf(error: unknown): string {
  return (error as PostgresError | null)?.code ?? ''
}

/** What the operator must change, for a failure that waiting will not mend. Postgres's own messages never hold the password. */
function explain(error: unknown): string | undefined {
  const { code = '', message = '' } = error as PostgresError ?? {}
  // PgBouncer gives all its refusals one code, 08P01.
  const fromPooler = code === '08P01' ? message : ''

  if (code === '28P01' || /authentication failed|no such user/i.test(fromPooler)) {
    return `Postgres refused the user or the password in ${SETTING}.`
  }
  if (/client password must be/.test(message)) return `Postgres asks for a password, and ${SETTING} has none.`
  if (code === '28000') return `Postgres refused the connection: ${message}. Check the user and the sslmode in ${SETTING}.`
  if (code === '3D000' || /no such database/i.test(fromPooler)) {
    return `The database that ${SETTING} names does not exist. Create it, or correct the name.`
  }
  if (code === '42501') {
    return `The user in ${SETTING} lacks a right: ${message}. It needs CREATE on the database, or to own the schema and its tables.`
  }
  if (code === '25006') return `${SETTING} names a database that is read-only, such as a replica. Use the primary.`
  if (code === '42P07') return `The schema already holds something else: ${message}. Set NUXT_AUTH_POSTGRES_SCHEMA to a name of its own.`
  if (refusesTls(error)) return `${SETTING} asks for TLS, and the server offers none. Turn it on there, or set sslmode=disable.`
  if (/CERT|UNABLE_TO_VERIFY/.test(code)) {
    return `The server's certificate is not trusted (${code}). Name its authority's file as sslrootcert in ${SETTING}.`
  }
  return undefined
}

export function refusesTls(error: unknown): boolean {
  return (error as PostgresError | null)?.message === 'The server does not support SSL connections'
}

/** While the store opens, such a failure stops the server. */
export function rethrowAsSettingFault(error: unknown): never {
  const fault = isGatehouseError(error) ? undefined : explain(error)
  throw fault ? err('ERR_SETTINGS', fault) : error
}

/** Later it is an outage: a replica may be promoted, or a password set back. The cause is for the log alone. */
export function rethrowAsRefusal(error: unknown): never {
  if (codeOf(error) === '53100') throw authError('store', inEnglish('outage.diskFull'), error)
  const fault = isGatehouseError(error) ? undefined : explain(error)
  throw fault ? authError('store', inEnglish('outage.store'), new Error(fault)) : error
}
