import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { createJiti } from 'jiti'
import { ROOT_DIR, runScript, say } from './launcher/script'

await runScript(async () => {
  const jiti = createJiti(import.meta.url, { alias: { 'nitropack/runtime': join(ROOT_DIR, 'testing/outside-nitro.ts') } })
  const { buildDocument } = await jiti.import<typeof import('./openapi/document')>('./openapi/document')

  const file = join(ROOT_DIR, 'docs/openapi.json')
  await writeFile(file, `${JSON.stringify(await buildDocument(), null, 2)}\n`)
  say('Wrote docs/openapi.json.')
})
