import { startSmtpServer } from '../stand-ins/smtp'
import { test } from '../support/browser'
import { installGuest, runGatehouse } from './install'
import { STRATEGIES, testLocales } from './locales'
import { serveTodos } from './todos-site'

// Each strategy is a build of its own. `prefix` is in todos.spec.ts.
test.describe.configure({ mode: 'serial' })

let guest, smtp

test.beforeAll(async () => {
  test.setTimeout(900_000)
  guest = await installGuest('todos', 'npm')
  smtp = await startSmtpServer()
  await runGatehouse(guest.dir, ['init'])
  guest.copy('after')
})
test.afterAll(async () => {
  await smtp?.close()
  guest?.remove()
})

for (const strategy of STRATEGIES.filter(name => name !== 'prefix')) {
  test.describe(() => {
    let site
    test.beforeAll(async () => {
      test.setTimeout(900_000)
      site = await serveTodos(guest, await guest.build(strategy, { I18N_STRATEGY: strategy }), smtp.env)
    })
    test.afterAll(() => site?.stop())
    testLocales(strategy, () => ({ site, smtp }))
  })
}
