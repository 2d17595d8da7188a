import { expect, it } from 'vitest'
import { createApiKeySecret } from '../../server/auth/session/api-key'
import { createSecretToken } from '../../server/auth/tokens/secret-token'
import { assertNoSecrets, rememberSecrets } from '../support/leaks'

it('the check that every test server ends with does find keys, tokens and settings, and lets hashes pass', () => {
  const [{ key, keyHash, hint }, { token, tokenHash }] = [createApiKeySecret(), createSecretToken()]
  rememberSecrets(`Bearer ${token}`)
  const settings = { NUXT_APP_SECRET: 'x'.repeat(32) }
  for (const secret of [key, token, settings.NUXT_APP_SECRET, `{"d":"${'a'.repeat(43)}"}`]) expect(() => assertNoSecrets('here', `a ${secret} b`, settings)).toThrow('A secret is in here')
  expect(() => assertNoSecrets('here', `${keyHash} ${hint} ${tokenHash}`, settings)).not.toThrow()
})
