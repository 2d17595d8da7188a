import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { loadEnvironment, readEnvFile } from '../../cli/environment/env-file'
import { scratchDir } from '../launcher/scratch-dir'

const TEXT = 'PORT=4000\nNAME=Zoë 山田\n'
const BOM = '\uFEFF'

const read = (content: string | Uint8Array) => readEnvFile(join(scratchDir({ '.env': content }), '.env'))
const utf16 = (text: string) => Buffer.from(text, 'utf16le')

describe('a .env file', () => {
  it.each([
    ['plain', TEXT],
    ['with a byte-order mark', BOM + TEXT],
    ['with CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['with CR', TEXT.replaceAll('\n', '\r')],
    ['in UTF-16 LE', utf16(BOM + TEXT)],
    ['in UTF-16 BE', utf16(BOM + TEXT).swap16()],
    ['in UTF-16 LE with no mark', utf16(TEXT)],
    ['in UTF-16 BE with no mark', utf16(TEXT).swap16()],
    ['with export', 'export PORT=4000\nexport\tNAME=Zoë 山田'],
    ['with spaces', '  PORT = 4000  \n\n\tNAME\t=\u00A0Zoë 山田\u00A0\n'],
    ['with quotes', `PORT="4000"\nNAME=' Zoë 山田 '\n`],
    ['with comments', '# PORT=1\nPORT=4000 # ours\nNAME="Zoë 山田" # hers\n'],
    ['with blank values', 'EMPTY= \nPORT=4000\nQUOTED=""\nNAME=Zoë 山田\n'],
  ])('reads the same %s', (_, content) => {
    expect(read(content)).toEqual({ PORT: '4000', NAME: 'Zoë 山田' })
  })

  it('keeps the characters of keys and passwords', () => {
    expect(read(`KEY=prod:a-1|ey==\nPASSWORD='a#b$HOME'\nPEM="one\ntwo"`)).toEqual({ KEY: 'prod:a-1|ey==', PASSWORD: 'a#b$HOME', PEM: 'one\ntwo' })
  })

  it('names a value in a legacy code page instead of guessing, and minds no such comment', () => {
    expect(() => read(Buffer.from('PASSWORD=sécret', 'latin1'))).toThrow(/^PASSWORD in .*\.env is not valid UTF-8/)
    expect(read(Buffer.from('# réglages\nPORT=4000', 'latin1'))).toEqual({ PORT: '4000' })
  })

  it('is refused in an encoding that would read as empty', () => {
    expect(() => read(Buffer.from([...TEXT.slice(0, 9)].join('\0\0\0')))).toThrow('Save it as UTF-8')
  })

  it('may be absent, or be a folder', () => {
    expect(loadEnvironment(scratchDir(), {})).toEqual({})
    expect(loadEnvironment(scratchDir({ '.env/pyvenv.cfg': '' }), {})).toEqual({})
  })

  it('yields to the real environment, except where that is blank', () => {
    const rootDir = scratchDir({ '.env': 'A=file\nB=file\nC=file' })
    expect(loadEnvironment(rootDir, { A: 'real', B: '' })).toEqual({ A: 'real', B: 'file', C: 'file' })
  })
})
