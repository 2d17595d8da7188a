import { useGatehousePaths } from '../../session/page-paths'
import { describeFailure } from '../../session/request-error'
import { useError, useRouter } from '#imports'

/** Someone who is signed in and is asked to do it again, with the ways in that would help. */
export interface SignInAgain {
  email: string
  hasPassword: boolean
  hasPasskey: boolean
  providerIds: string[]
}

export type WithRecentSignIn = <Result>(task: () => Promise<Result>) => Promise<Result>

/**
 * Wraps a request that needs a recent sign-in. If the server asks for one, the person is led through it and back to the
 * element with the id `sectionId`. The task rejects all the same, so that its form claims no success.
 */
export function useRecentSignIn(sectionId: string): WithRecentSignIn {
  const paths = useGatehousePaths()
  const router = useRouter()
  const pageError = useError()

  async function leadThroughSignIn(): Promise<void> {
    const { path, query } = router.currentRoute.value
    const returnTo = router.resolve({ path, query, hash: `#${sectionId}` }).fullPath
    const to = { path: paths.page('/confirm-sign-in'), query: { need: 'recent-sign-in', redirect_url: returnTo } }
    if (pageError.value) location.assign(router.resolve(to).href)
    else await router.push(to)
  }

  return task => task().catch(async (failure: unknown) => {
    if (describeFailure(failure).code === 'ERR_RECENT_SIGN_IN' && paths.has('/confirm-sign-in')) await leadThroughSignIn()
    throw failure
  })
}
