import { requireCan } from 'nuxt-gatehouse/server'

export default defineEventHandler(async (event) => {
  const { workspace } = await requireCan(event, 'workspace.read')
  const text = listNotes(workspace.id)[Number(getRouterParam(event, 'position'))]
  if (text === undefined) throw createError({ statusCode: 404, message: useRuntimeConfig().noSuchNote })
  return { text }
})
