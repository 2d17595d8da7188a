import { decodeAttestationObject, isoBase64URL } from '@simplewebauthn/server/helpers'
import type { PublicKeyCredentialCreationOptionsJSON } from '@simplewebauthn/server'
import type { H3Event } from 'h3'
import { err } from '../../../../shared/errors'
import { factorForms } from '../../../../shared/factors'
import type { ProviderUser } from '../../../../shared/identity'
import { inEnglish } from '../../../../shared/messages/english'
import { noteChanges } from '../../cache/change-clock'
import type { ProviderRoute } from '../provider'
import { describeFactors, requireRightToAdd, requireRightToChange, tellOwner } from './factor-changes'
import { findPasskeyHost } from './factor-plugins'
import { toPasskey } from './factor-rows'
import type { PasskeyRow } from './factor-rows'
import { BAD_PASSKEY, forward, forwardForAnswer, forwardSignIn } from './forward'
import { readForm } from './route-context'
import type { RouteContext } from './route-context'
import { deleteSessions, otherThan } from './session-rows'
import { removeWayIn } from './ways-in'

const MAX_PASSKEYS = 20
/** All that a browser sends when no attestation is asked for. To check some others, the library would fetch URLs that the sender chose. */
const ATTESTATION_FORMATS: unknown[] = ['none', 'packed']

export function createPasskeyRoutes(context: RouteContext): Record<string, ProviderRoute> {
  const { auth, requireSession, limitCalls } = context

  async function requireRoomForPasskey(event: H3Event): Promise<ProviderUser> {
    const { user, factors } = await requireRightToAdd(context, event)
    requirePasskeyHost()
    if (factors.passkeys.length >= MAX_PASSKEYS) throw err('ERR_LIMIT', inEnglish('error.tooManyPasskeys', { max: MAX_PASSKEYS }))
    return user
  }

  return {
    'GET /passkey/generate-authenticate-options': (event) => {
      limitCalls(event, '/passkey/generate-authenticate-options')
      requirePasskeyHost()
      return forwardForAnswer(auth, event, '/passkey/generate-authenticate-options')
    },
    'POST /passkey/verify-authentication': async (event) => {
      const form = await readForm(event, factorForms.signInWithPasskey)
      limitCalls(event, '/passkey/verify-authentication')
      requirePasskeyHost()
      return forwardSignIn(auth, event, '/passkey/verify-authentication', form)
    },
    'GET /passkey/generate-register-options': async (event) => {
      const { email } = await requireRoomForPasskey(event)
      const options = await forwardForAnswer<PublicKeyCredentialCreationOptionsJSON>(auth, event, '/passkey/generate-register-options')
      // The device shows these, and Better Auth knows only the address's stored form.
      return { ...options, user: { id: options.user.id, name: email, displayName: email } }
    },
    'POST /passkey/verify-registration': async (event) => {
      const form = await readForm(event, factorForms.addPasskey)
      const user = await requireRoomForPasskey(event)
      if (!ATTESTATION_FORMATS.includes(readFormat(form.response.response.attestationObject))) throw err(...BAD_PASSKEY)
      // A new session, so that a copy of the old cookie does not gain the second factor too.
      const added = await forwardForAnswer<PasskeyRow>(auth, event, '/passkey/verify-registration', { ...form, createSession: true })
      await tellOwner(event, user.email!, 'passkeyAdded')
      return toPasskey(added)
    },
    'GET /passkey/list-user-passkeys': async event => (await describeFactors(auth, await requireSession(event))).passkeys,
    'POST /passkey/update-passkey': async (event) => {
      const form = await readForm(event, factorForms.renamePasskey)
      // A name is how the owner tells a thief's passkey from their own.
      const { factors } = await requireRightToChange(context, event)
      if (!factors.passkeys.some(({ id }) => id === form.id)) throw noSuchPasskeyError()
      return forward(auth, event, '/passkey/update-passkey', form)
    },
    'POST /passkey/delete-passkey': async (event) => {
      const { id } = await readForm(event, factorForms.removePasskey)
      const { session, user } = await requireRightToChange(context, event)
      const wasRemoved = await removeWayIn(auth, user.id, { model: 'passkey', id }).finally(() => noteChanges([user.id]))
      if (!wasRemoved) throw noSuchPasskeyError()
      // A lost device must not stay in. Its sessions now name no passkey, like those of a key without a PIN, which end too.
      const cameThatWay = [{ field: 'signInMethod', value: 'passkey' }, { field: 'passkeyId', value: null }]
      await deleteSessions(await auth.$context, user.id, ...cameThatWay, otherThan(session.sessionId!))
      await tellOwner(event, user.email!, 'passkeyRemoved')
      return { ok: true }
    },
  }
}

function requirePasskeyHost(): void {
  if (!findPasskeyHost()) throw err('ERR_INVALID_INPUT', inEnglish('error.passkeysNeedHttps'))
}

function noSuchPasskeyError(): Error {
  return err('ERR_NOT_FOUND', inEnglish('error.noSuchPasskey'))
}

function readFormat(attestationObject: string): unknown {
  try {
    return decodeAttestationObject(isoBase64URL.toBuffer(attestationObject)).get('fmt')
  }
  catch {
    return undefined
  }
}
