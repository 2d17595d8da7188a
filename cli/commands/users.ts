import { OPERATOR } from '../../shared/administration'
import type { UserSummary } from '../../shared/administration'
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../../shared/page'
import { defineOperatorCommand, usageError } from '../command'
import type { Command } from '../command'
import { describeUser, findUser, hasVerified, USER_ARGUMENT, warnOfOwnerless } from '../find-user'
import { openProjectStore } from '../store'
import { alignColumns } from '../terminal'

const HEADINGS = ['ID', 'STATUS', 'CAPABILITIES', 'VERIFIED', 'EMAIL', 'IDENTITIES', 'NAME']

export const users: Command = defineOperatorCommand({
  name: 'users',
  description: 'List or search users',
  args: {
    search: { type: 'string', valueHint: 'text', description: 'The start of an address, domain or name, or a whole id' },
    limit: { type: 'string', valueHint: 'count', description: `Users on a page: ${DEFAULT_PAGE_SIZE}, or up to ${MAX_PAGE_SIZE}` },
    cursor: { type: 'string', description: 'Go on where an earlier page ended' },
    all: { type: 'boolean', description: 'Read every page' },
  },
  async run(args, project) {
    const request = { search: args.search, limit: readLimit(args.limit ?? String(args.all ? MAX_PAGE_SIZE : DEFAULT_PAGE_SIZE)) }
    const store = await openProjectStore(project)
    const items: UserSummary[] = []
    let cursor = args.cursor || null
    do {
      const page = await store.listUsers({ ...request, cursor })
      items.push(...page.items)
      cursor = page.cursor
    } while (cursor && (args.all || items.length === 0))

    const table = items.length > 0 ? alignColumns([HEADINGS, ...items.map(toRow)]) : ['No users found.']
    return { json: { items, cursor }, lines: cursor ? [...table, '', `For more, add --all or --cursor=${cursor}`] : table }
  },
})

function readLimit(text: string): number {
  const limit = Number(text)
  if (!/^\d+$/.test(text) || limit < 1 || limit > MAX_PAGE_SIZE) throw usageError(`--limit must be a number from 1 to ${MAX_PAGE_SIZE}.`)
  return limit
}

function toRow(user: UserSummary): string[] {
  const { userId, status, capabilities, email, accounts, displayName } = user
  const identities = accounts.map(({ provider, providerUserId }) => `${provider}:${providerUserId}`)
  const cells = [userId, status, capabilities.join(','), hasVerified(user, email) ? 'yes' : 'no', email, identities.join(','), displayName]
  return cells.map(cell => cell || '-')
}

export const suspend: Command = changeSuspension('suspend', 'Stop every credential of a user', 'suspendUser')
export const restore: Command = changeSuspension('restore', 'Lift a suspension, and a provider\'s block', 'restoreUser')

function changeSuspension(name: string, description: string, change: 'suspendUser' | 'restoreUser'): Command {
  return defineOperatorCommand({
    name,
    description,
    args: { user: USER_ARGUMENT },
    async run(args, project) {
      const store = await openProjectStore(project)
      const { userId } = await findUser(store, args.user)
      const user = await store[change]({ actor: OPERATOR, userId })
      const onlyOwnerOf = user.status === 'active' ? [] : await store.listWorkspacesDependingOn?.(userId) ?? []
      return { json: { ...user, onlyOwnerOf }, lines: [`${describeUser(user)} is ${user.status}.`, ...warnOfOwnerless(onlyOwnerOf)] }
    },
  })
}
