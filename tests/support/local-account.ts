import { randomUUID } from 'node:crypto'
import { callerOf, cookiesOf, signedInCaller } from './api'

export function newAccount(name = 'Ada Lovelace') {
  return { name, email: `${randomUUID().slice(0, 8)}@example.test`, password: 'correct horse battery' }
}

/** Fills in the sign-up form that `page` shows. */
export async function submitSignUp(page, { name, email, password }) {
  await page.getByLabel('Name').fill(name)
  await page.getByLabel('Email').fill(email)
  await page.getByLabel('Password').fill(password)
  await page.getByRole('button', { name: 'Create account' }).click()
}

/** Fills in the sign-in form that `page` shows. */
export async function submitSignIn(page, { email, password }) {
  await page.getByLabel('Email', { exact: true }).fill(email)
  await page.getByLabel('Password', { exact: true }).fill(password)
  await page.getByRole('button', { name: 'Sign in' }).click()
}

export async function signOut(page) {
  await page.getByRole('button', { name: 'User menu' }).click()
  await page.getByRole('menuitem', { name: 'Sign out' }).click()
  await page.waitForURL('**/sign-in')
}

export async function signUpByApi(server, account = newAccount()) {
  const response = await callerOf(server).post('/api/auth/local/sign-up/email', account)
  return { ...await signedInCaller(server, { cookie: cookiesOf(response) }), ...account }
}
