// What a person's phone does: an authenticator app, and a device that holds a passkey.
import { createHmac, generateKeyPairSync, hash, randomBytes, sign } from 'node:crypto'
import { isoCBOR } from '@simplewebauthn/server/helpers'

const BASE32 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'

/** RFC 6238, written apart from the library that the server uses. */
export function appCodeFor(key, atMs = Date.now()) {
  const bits = [...key].map(letter => BASE32.indexOf(letter).toString(2).padStart(5, '0')).join('')
  const counter = Buffer.alloc(8)
  counter.writeBigUInt64BE(BigInt(Math.floor(atMs / 30_000)))
  const digest = createHmac('sha1', Buffer.from(bits.match(/.{8}/g).map(byte => parseInt(byte, 2)))).update(counter).digest()
  return String((digest.readUInt32BE(digest[19] & 15) & 0x7FFFFFFF) % 1e6).padStart(6, '0')
}

/** Codes that the app shows at no time near now. */
export function wrongAppCodes(key, count) {
  const near = [-2, -1, 0, 1, 2].map(step => appCodeFor(key, Date.now() + step * 30_000))
  return Array.from({ length: count + near.length }, (_, at) => String(100_000 + at)).filter(code => !near.includes(code)).slice(0, count)
}

const FLAGS = { userPresent: 1, userVerified: 4, hasCredential: 64 }
const encode = bytes => Buffer.from(bytes).toString('base64url')

/** A device with one passkey. Each method takes the server's options, and gives what the browser would send back. */
export function createPasskeyDevice(siteOrigin) {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' })
  const id = randomBytes(32)
  const credential = { id: encode(id), rawId: encode(id), type: 'public-key', clientExtensionResults: {} }
  let uses = 0

  function describeUse(host, flags) {
    const counter = Buffer.alloc(4)
    counter.writeUInt32BE(++uses)
    return Buffer.concat([hash('sha256', host, 'buffer'), Buffer.of(FLAGS.userPresent | flags), counter])
  }

  function create({ challenge, rp }, { verifiesUser = true, format = 'none' } = {}) {
    const { x, y } = publicKey.export({ format: 'jwk' })
    const key = isoCBOR.encode(new Map([[1, 2], [3, -7], [-1, 1], [-2, Buffer.from(x, 'base64url')], [-3, Buffer.from(y, 'base64url')]]))
    const use = describeUse(rp.id, FLAGS.hasCredential | (verifiesUser ? FLAGS.userVerified : 0))
    const authData = Buffer.concat([use, Buffer.alloc(16), Buffer.of(0, id.length), id, key])
    const attestationObject = encode(isoCBOR.encode(new Map([['fmt', format], ['attStmt', new Map()], ['authData', authData]])))
    const clientDataJSON = encode(JSON.stringify({ type: 'webauthn.create', challenge, origin: siteOrigin }))
    return { ...credential, response: { attestationObject, clientDataJSON, transports: ['internal'] } }
  }

  function get({ challenge, rpId }, { verifiesUser = true, origin = siteOrigin } = {}) {
    const use = describeUse(rpId, verifiesUser ? FLAGS.userVerified : 0)
    const clientData = JSON.stringify({ type: 'webauthn.get', challenge, origin })
    const signature = sign('sha256', Buffer.concat([use, hash('sha256', clientData, 'buffer')]), privateKey)
    return { ...credential, response: { authenticatorData: encode(use), clientDataJSON: encode(clientData), signature: encode(signature) } }
  }

  return { create, get }
}
