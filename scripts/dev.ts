import { err } from '../shared/errors'
import { launch } from './launcher/launch'
import { nuxtCommand } from './launcher/nuxt'
import { runScript } from './launcher/script'

const ADDRESS_OPTION = /^(?:--port|-p|--host|-h|--public)(?:=|$)/

await runScript(async () => {
  const args = process.argv.slice(2)
  if (args.some(arg => ADDRESS_OPTION.test(arg))) {
    throw err('ERR_SETTINGS', 'Set HOST and PORT in .env or the environment, so that the site URL follows them.')
  }

  await launch((env, { host, port }) => nuxtCommand('dev', ['--host', host, '--port', String(port), '--strictPort', ...args], env))
})
