import { execFile } from 'node:child_process'
import { createHash } from 'node:crypto'
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { listFiles, ROOT_DIR } from '../../support/builds'

const PUSHES_DIR = join(ROOT_DIR, '.test/convex')
const PROBE_DIR = join(ROOT_DIR, 'tests/fixtures/probe')
const FOLDERS = ['convex', 'domain', 'shared', 'layers/chat/backend', 'layers/chat/shared']
const FILES = ['package.json', 'package-lock.json', 'tsconfig.json', 'gatehouse.access.ts']

/** Runs Convex's real CLI in an app, with every address that it knows pointed at the stand-in. Rejects with its output. */
export async function runConvexCli(dir, { url, deployKey }, args) {
  const env = {
    PATH: process.env.PATH,
    HOME: dir,
    CI: '1', // which also turns its crash reports off
    NO_COLOR: '1',
    CONVEX_SELF_HOSTED_URL: url,
    CONVEX_SELF_HOSTED_ADMIN_KEY: deployKey,
    CONVEX_PROVISION_HOST: url,
    CONVEX_VERSION_API_ORIGIN: url,
  }
  const cli = join(dir, 'node_modules/convex/bin/main.js')
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [cli, ...args], { cwd: dir, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`)
  })
  return stdout + stderr
}

/** A copy of what this repository deploys, since the CLI writes into the folder. The caller removes it. */
export function copyConvexApp() {
  const dir = mkdtempSync(join(tmpdir(), 'gatehouse-convex-'))
  for (const path of [...FOLDERS, ...FILES]) cpSync(join(ROOT_DIR, path), join(dir, path), { recursive: true })
  symlinkSync(join(ROOT_DIR, 'node_modules'), join(dir, 'node_modules'), 'junction')
  return dir
}

/** `npx convex deploy`, as it would run in this repository with `files` added. Gives its output. */
export async function deployRepository(standIn, files = {}, { typecheck = 'disable' } = {}) {
  const dir = copyConvexApp()
  for (const [path, content] of Object.entries(files)) writeFileSync(join(dir, path), content)
  return runConvexCli(dir, standIn, ['deploy', '--yes', '--typecheck', typecheck]).finally(() => rmSync(dir, { recursive: true }))
}

/** What the CLI pushes for this repository, with the probe app's access file and functions. Kept until a source changes. */
export async function readProbePush(standIn) {
  const overlay = ['convex', 'gatehouse.access.ts']
  const sources = [
    ...[...FOLDERS.map(folder => join(ROOT_DIR, folder)), join(PROBE_DIR, 'convex')].flatMap(listFiles),
    ...FILES.map(file => join(ROOT_DIR, file)),
    join(PROBE_DIR, 'gatehouse.access.ts'),
  ]
  const fingerprint = sources.reduce((hash, file) => hash.update(file).update(readFileSync(file)), createHash('sha256')).digest('hex')
  const kept = join(PUSHES_DIR, `${fingerprint}.json`)

  if (!existsSync(kept)) {
    const dir = copyConvexApp()
    try {
      for (const path of overlay) cpSync(join(PROBE_DIR, path), join(dir, path), { recursive: true })
      // Another test process may be doing the same, so the file appears whole or not at all.
      const draft = join(PUSHES_DIR, `${fingerprint}-${process.pid}-${standIn.url.split(':').at(-1)}`)
      mkdirSync(PUSHES_DIR, { recursive: true })
      await runConvexCli(dir, standIn, ['deploy', '--yes', '--write-push-request', draft])
      renameSync(`${draft}.json`, kept)
    }
    finally {
      rmSync(dir, { recursive: true })
    }
  }
  return JSON.parse(readFileSync(kept, 'utf8'))
}
