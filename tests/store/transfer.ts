import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { dispatch } from '../../cli/dispatch'
import { describeFailure } from '../../cli/failure'
import { identityPathBeside } from '../../server/auth/providers/local/settings'
import { builtInStores } from '../../server/auth/stores/built-in'
import { withSqlite } from '../formats/fixtures'
import { scratchDir } from '../launcher/scratch-dir'
import { describeSqlite } from './structure'

// What the tests of `gatehouse export` and `gatehouse import` share.

export const run = (realEnv, args, showProgress) => dispatch(args, { rootDir: scratchDir(), realEnv, showProgress }).catch(describeFailure)
export const refusal = (message, exitCode = 1) => ({ exitCode, json: { error: { message: expect.stringMatching(message) } } })
export const newFile = () => join(scratchDir(), 'data.jsonl')
export const bothFiles = ({ NUXT_AUTH_SQLITE_PATH: path }) => [path, identityPathBeside(path)]
export const describeFiles = settings => bothFiles(settings).map(path => withSqlite(path, describeSqlite))
export const changeSqlite = (settings, sql) => withSqlite(settings.NUXT_AUTH_SQLITE_PATH, connection => connection.exec(sql))
export const openSet = (settings, ...set) => builtInStores.find(({ id }) => id === settings.NUXT_AUTH_STORE).open(settings, ...set)

export async function exportFrom(settings, ...flags) {
  const file = newFile()
  expect((await run(settings, ['export', file, ...flags])).json).toEqual(expect.objectContaining({ file }))
  return file
}

export async function importInto(settings, file) {
  expect((await run(settings, ['import', file])).json).toEqual(expect.objectContaining({ counts: readLines(file).at(-1).counts }))
  return settings
}

export const readLines = file => readFileSync(file, 'utf8').trimEnd().split('\n').map(line => JSON.parse(line))

export function rowsOf(file) {
  const rows = {}
  let current
  for (const line of readLines(file).slice(1, -1)) {
    if (line.table) current = rows[line.table] = []
    else current.push(line)
  }
  return rows
}
