import type { RawSettings } from '../server/auth/settings/raw'
import { err } from '../shared/errors'
import { launcherBuildEnvironment } from './launcher/build-environment'
import { fingerprintBuild, isBuilt, SERVER_ENTRY, stampBuild } from './launcher/build-stamp'
import { runStep } from './launcher/command'
import { launch } from './launcher/launch'
import { SERVER_NODE_FLAGS } from './launcher/node-flags'
import { nuxtCommand } from './launcher/nuxt'
import { requireFreePort } from './launcher/port'
import { ROOT_DIR, runScript, say } from './launcher/script'

async function buildIfChanged(env: RawSettings): Promise<void> {
  const fingerprint = fingerprintBuild(ROOT_DIR, env)
  if (isBuilt(ROOT_DIR, fingerprint)) return
  say('Building. Later starts skip this until the sources change.')
  await runStep(nuxtCommand('build', [], launcherBuildEnvironment(env)))
  stampBuild(ROOT_DIR, fingerprint)
}

await runScript(async () => {
  if (process.argv.length > 2) {
    throw err('ERR_SETTINGS', 'npm start takes no arguments. Set HOST, PORT and the rest in .env or the environment.')
  }

  await launch(async (env, address) => {
    await buildIfChanged(env)
    // A build takes long enough for another server to take the port, and its health would pass for ours.
    await requireFreePort(address)
    return {
      file: process.execPath,
      args: [...SERVER_NODE_FLAGS, SERVER_ENTRY],
      env: { ...env, NODE_ENV: 'production', NITRO_HOST: address.host, NITRO_PORT: String(address.port) },
    }
  })
})
