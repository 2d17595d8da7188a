import { withWorkspace } from '../../shared/tab'
import { useAccessStore } from '../session/access-store'

/** Gives a function that makes one of the app's own URLs name this tab's workspace, for an image or a worker. It is reactive. */
export function useWorkspaceUrl(): (url: string) => string {
  const { state } = useAccessStore()
  return (url) => {
    const workspaceId = state.value.session?.workspace.id ?? state.value.namedWorkspaceId
    return workspaceId === undefined ? url : withWorkspace(url, workspaceId)
  }
}
