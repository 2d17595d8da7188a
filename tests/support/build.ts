import { ensureBundles } from '../stand-ins/clerk'
import { BUILDS, ensureBuild } from './builds'
import { ensurePgBouncer, ensurePostgres } from './postgres'

// Here, before several test files would each try to install them.
ensurePostgres()
ensurePgBouncer()

// `jiti tests/support/build.ts [name…]`: makes each build whose sources have changed.
await ensureBundles()
const startedAt = Date.now()
await Promise.all((process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BUILDS)).map(async (name) => {
  await ensureBuild(name)
  console.log(`The ${name} build is ready, after ${Math.round((Date.now() - startedAt) / 1000)} s.`)
}))
