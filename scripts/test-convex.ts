import { loadEnvironment } from '../cli/environment/env-file'
import { packageCommand, runStep } from './launcher/command'
import { ROOT_DIR, runScript } from './launcher/script'

// The store suite, against the deployment in CONVEX_URL.
await runScript(async () => {
  const env = { ...loadEnvironment(ROOT_DIR, process.env), GATEHOUSE_TEST_CONVEX: 'real' }
  await runStep(packageCommand('vitest', ['run', '--project', 'store', '--no-file-parallelism', ...process.argv.slice(2)], env))
})
