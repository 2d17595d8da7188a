export const threadsOf = page => page.getByRole('navigation', { name: 'Threads' }).getByRole('link')
export const messagesOf = page => page.getByRole('article')

export async function pasteKey(page, openRouter) {
  const key = openRouter.issueKey()
  await page.getByRole('button', { name: 'Paste a key' }).click()
  await page.getByLabel('OpenRouter key').fill(key)
  await page.getByRole('button', { name: 'Use key' }).click()
  return key
}

export async function say(page, text) {
  await page.getByLabel('Message', { exact: true }).fill(text)
  await page.getByRole('button', { name: 'Send', exact: true }).click()
}
