import { createEventStream } from 'h3'
import { defineAuthorizedHandler } from 'nuxt-gatehouse/server'

export default defineAuthorizedHandler('workspace.read', (event) => {
  const stream = createEventStream(event)
  const timer = setInterval(() => stream.push(new Date().toISOString()), 1000)
  stream.onClosed(() => clearInterval(timer))
  return stream.send()
})
