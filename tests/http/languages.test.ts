import { afterAll, beforeAll, expect, it } from 'vitest'
import { WORKSPACE_HEADER } from '../../shared/session'
import { linkIn, startSmtpServer } from '../stand-ins/smtp'
import { callerOf } from '../support/api'
import { newAccount, signUpByApi } from '../support/local-account'
import { startServer } from '../support/server'
import { join } from '../support/team'

const GERMAN = { 'x-gatehouse-locale': 'de' }

let smtp, server, ada, api
beforeAll(async () => {
  smtp = await startSmtpServer()
  server = await startServer({ env: smtp.env })
  ada = await signUpByApi(server)
  api = `/api/workspaces/${ada.workspaceId}`
})
afterAll(() => Promise.all([server.stop(), smtp.close()]))

it('words an error of the store in the language that is named, with the same code', async () => {
  const leave = async headers => (await ada.delete(`${api}/members/${ada.userId}`, undefined, headers)).body
  const english = await leave()
  expect(english.message).toBe('A workspace needs an owner. Make another member an owner first, or delete the workspace.')
  expect(await leave(GERMAN)).toEqual({ ...english, message: expect.stringMatching(/^Ein Arbeitsbereich braucht einen Eigentümer\./) })
  for (const headers of [{ 'accept-language': 'de' }, { 'x-gatehouse-locale': 'fr' }, { 'x-gatehouse-locale': 'de/../x' }]) {
    expect(await leave(headers)).toEqual(english)
  }
})

it('words each fault of a form, and takes an app\'s text over ours', async () => {
  const stranger = callerOf(server, { 'x-gatehouse-locale': 'de-AT' })
  expect((await stranger.post('/api/auth/local/sign-up/email', { ...newAccount(' '), password: 'x' })).body.message)
    .toBe('Ihr Name darf nicht leer sein. Das Passwort braucht mindestens 8 Zeichen.')
  expect((await stranger.post('/api/auth/local/sign-in/email', newAccount())).body.message).toBe('Das passt leider nicht.')
})

it('words denials and policies only for a caller that names a language', async () => {
  const bob = await join(ada, await signUpByApi(server), 'accountant')
  const denial = async headers => (await bob.get('/api/auth/access', { [WORKSPACE_HEADER]: ada.workspaceId, ...headers })).body.decisions['users.manage']
  expect(await denial()).not.toHaveProperty('message')
  expect((await denial({ 'x-gatehouse-locale': 'de-AT' })).message).toBe('Ihre Rolle in diesem Arbeitsbereich (Buchhaltung) erlaubt users.manage nicht.')
  expect((await ada.get(`${api}/policies`, GERMAN)).body.items.map(({ title }) => title)).toContain('Erlaubte IP-Adressen')
})

it('mails an invitation in the sender\'s language, and names it in the link only if they did', async () => {
  await ada.patch(api, { name: '<b>{site}</b>' })
  await ada.post(`${api}/invitations`, { email: 'de@example.test', role: 'editor' }, GERMAN)
  await ada.post(`${api}/invitations`, { email: 'en@example.test', role: 'editor' })
  const [[german], [english]] = [smtp.mailsTo('de@example.test'), smtp.mailsTo('en@example.test')]
  expect(german.subject).toBe('Ada Lovelace hat Sie zu <b>{site}</b> eingeladen')
  expect(german.text).toContain('mit der Rolle Bearbeiter')
  expect(german.html).not.toContain('<b>')
  expect(english.subject).toBe('Ada Lovelace invited you to <b>{site}</b>')
  expect([german, english].map(mail => new URL(linkIn(mail)).search)).toEqual(['?lang=de', ''])
})

it('mails verification and reset links in the requester\'s language', async () => {
  const account = newAccount()
  await callerOf(server, GERMAN).post('/api/auth/local/sign-up/email', account)
  await callerOf(server, GERMAN).post('/api/auth/local/request-password-reset', { email: account.email })
  await expect.poll(() => smtp.mailsTo(account.email).map(mail => [mail.subject, new URL(linkIn(mail)).searchParams.get('lang')]).sort())
    .toEqual([['Bestätigen Sie Ihre E-Mail-Adresse', 'de'], ['Setzen Sie Ihr Passwort zurück', 'de']])
})
