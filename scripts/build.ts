import { loadEnvironment } from '../cli/environment/env-file'
import { deploymentBuildEnvironment } from './launcher/build-environment'
import { runStep } from './launcher/command'
import { nuxtCommand } from './launcher/nuxt'
import { ROOT_DIR, runScript } from './launcher/script'

// `nuxt build` or `nuxt generate`. Unlike the launchers, this chooses nothing and leaves auth off unless asked.
await runScript(async () => {
  const [subcommand = 'build', ...args] = process.argv.slice(2)
  await runStep(nuxtCommand(subcommand, args, deploymentBuildEnvironment(loadEnvironment(ROOT_DIR, process.env))))
})
