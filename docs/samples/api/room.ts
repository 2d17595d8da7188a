import { defineWebSocketHandler } from 'h3'
import { defineAuthorizedHandler, requireCan, requireSession } from 'nuxt-gatehouse/server'

export default defineAuthorizedHandler('workspace.read', defineWebSocketHandler({
  async open(peer) {
    peer.subscribe((await requireSession(peer)).workspace.id)
  },
  async message(peer, message) {
    const { workspace } = await requireCan(peer, 'workspace.write')
    peer.publish(workspace.id, message.text())
  },
}))
