import { useGatehousePaths } from '../../session/page-paths'
import { describeFailure } from '../../session/request-error'
import { useRouter } from '#imports'

export type WithRecentSignIn = <Result>(task: () => Promise<Result>) => Promise<Result>

/**
 * Wraps a request that needs a recent sign-in. If the server asks for one, the person is led through it and back to the
 * element with the id `sectionId`. The task rejects all the same, so that its form claims no success.
 */
export function useRecentSignIn(sectionId: string): WithRecentSignIn {
  const paths = useGatehousePaths()
  const router = useRouter()

  async function leadThroughSignIn(): Promise<void> {
    const { path, query } = router.currentRoute.value
    const returnTo = router.resolve({ path, query, hash: `#${sectionId}` }).fullPath
    await router.push({ path: paths.page('/confirm-sign-in'), query: { need: 'recent-sign-in', redirect_url: returnTo } })
  }

  return task => task().catch(async (failure: unknown) => {
    if (describeFailure(failure).code === 'ERR_RECENT_SIGN_IN' && paths.has('/confirm-sign-in')) await leadThroughSignIn()
    throw failure
  })
}
