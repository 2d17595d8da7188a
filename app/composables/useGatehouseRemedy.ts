import type { Remedy } from '../../shared/access/decision'
import { useGatehousePaths } from '../session/page-paths'
import { remedyOf } from '../session/remedy'
import { useRouter } from '#imports'

export interface UseGatehouseRemedy {
  /** What the person can do about a decision or a failed request, if anything. */
  remedyOf: (denial: unknown) => Remedy | undefined
  /** The page that leads through a remedy and then opens `returnTo`, by default this page. Undefined if the app has left it out. */
  pathFor: (remedy: Remedy, returnTo?: string) => string | undefined
  /** Opens that page if the decision or failed request names a remedy, and says whether it did. */
  follow: (denial: unknown, returnTo?: string) => Promise<boolean>
}

/** Leads through a new sign-in, or through setting up a second factor, and back. */
export function useGatehouseRemedy(): UseGatehouseRemedy {
  const paths = useGatehousePaths()
  const router = useRouter()

  function pathFor(need: Remedy, returnTo = router.currentRoute.value.fullPath): string | undefined {
    if (!paths.has('/confirm-sign-in')) return undefined
    return router.resolve({ path: paths.page('/confirm-sign-in'), query: { need, redirect_url: returnTo } }).fullPath
  }

  async function follow(denial: unknown, returnTo?: string): Promise<boolean> {
    const remedy = remedyOf(denial)
    const path = remedy && pathFor(remedy, returnTo)
    if (path) await router.push(path)
    return path !== undefined
  }

  return { remedyOf, pathFor, follow }
}
