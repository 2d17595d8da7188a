import { z } from 'zod/v3'

const body = z.object({ text: z.string().min(1) })

export default defineAuthorizedHandler({ access: 'workspace.write', body }, (event, { session, body: { text } }) => {
  setResponseStatus(event, 201)
  return { position: notesOf(session.workspace.id).push(text.trim()) - 1 }
})
