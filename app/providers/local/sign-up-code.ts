/** On a closed site, the link that brought someone here is what lets them make an account. A prefix or a locale may come first. */
export function signUpCodeIn(returnTo = ''): string | undefined {
  return /\/(?:invite\/|setup\?code=)([\w-]+)/.exec(returnTo)?.[1]
}
