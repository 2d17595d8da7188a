// One sharing graph, kept twice: in our store and the app's tables, and in SpiceDB.
import { DatabaseSync } from 'node:sqlite'
import { eq, inArray } from 'drizzle-orm'
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { toDrizzle } from '../../drizzle'
import { requireSession } from '../../server/auth/guards/require'
import { decideNamed } from '../../server/auth/records/decide'
import { listAllowed } from '../../server/auth/records/list'
import { outlineOf } from '../../server/auth/records/member-shares'
import { defineResource, installResources } from '../../server/auth/records/resources'
import { findKind } from '../../shared/access/kinds'
import { invite, outcomeOf } from '../../testing/store/context'
import { drizzleOnSqlite, requestBy } from './site'
import { startSpiceDb } from './spicedb'

const SCHEMA = `
definition user {}

definition group {
  relation member: user
}

definition workspace {
  relation owner: user
  relation editor: user
  relation viewer: user
  relation guest: user
  permission write = owner + editor
  permission read = write + viewer
}

definition project {
  relation workspace: workspace
  relation restricted: user:*
  relation reader: user | group#member
  relation writer: user | group#member
  permission write = (workspace->write - restricted) + writer
  permission read = (workspace->read - restricted) + reader + writer
}

definition doc {
  relation workspace: workspace
  relation project: project
  relation restricted: user:*
  relation reader: user | group#member
  relation writer: user | group#member
  permission write = (workspace->write - restricted) + writer + project->writer
  permission read = (workspace->read - restricted) + reader + writer + project->reader + project->writer
}`

const columns = () => ({ id: text().primaryKey(), workspaceId: text(), restricted: integer({ mode: 'boolean' }), projectId: text() })
const TABLES = { project: sqliteTable('project', columns()), doc: sqliteTable('doc', columns()) }

const userOf = person => `user:${person.userId}`
const subjectOf = ({ userId, groupId }) => userId ? `user:${userId}` : `group:${groupId}#member`
const objectOf = ({ kind, id }) => `${kind}:${id}`

export async function openGraph(store) {
  const spiceDb = await startSpiceDb(SCHEMA)
  const database = new DatabaseSync(':memory:')
  const db = drizzleOnSqlite(database)
  installResources(Object.entries(TABLES).map(([kind, table]) => {
    database.exec(`CREATE TABLE ${kind} (id text PRIMARY KEY, workspaceId text, restricted integer, projectId text)`)
    return [kind, { default: defineResource({ kind, load: ids => db.select().from(table).where(inArray(table.id, ids)) }) }]
  }))

  /** Our lists and checks for one request, and SpiceDB's. An action is `read` or `write`. */
  function askAs(person, workspaceId) {
    const event = requestBy(person, workspaceId)
    return {
      event,
      async list(kind, action) {
        let selected
        const query = async where => selected = await db.select().from(TABLES[kind]).where(toDrizzle(where, TABLES[kind]))
        const allowed = await listAllowed(event, `workspace.${action}`, kind, query)
        return { selected: selected.map(({ id }) => id), allowed: allowed.map(({ id }) => id) }
      },
      async check(records, action) {
        const checks = records.map(({ kind, id }) => ({ permission: `workspace.${action}`, resource: { kind, id } }))
        return (await decideNamed(await requireSession(event), checks)).map(({ allowed }) => allowed)
      },
      listInSpiceDb: (kind, action) => spiceDb.list(kind, action, userOf(person)),
      checkInSpiceDb: (record, action) => spiceDb.check(objectOf(record), action, userOf(person)),
    }
  }

  return { askAs, workspaceOf: owner => openWorkspace({ store, db, spiceDb }, owner), close: spiceDb.close }
}

/** Each change is made by the owner, through the store. A record is its row with a `kind`. */
async function openWorkspace({ store, db, spiceDb }, owner) {
  const { workspaceId, actor } = owner
  const [workspace, asOwner] = [`workspace:${workspaceId}`, { actor, workspaceId }]
  let relationships = []

  /** Replaces those of this workspace's relationships that `isEnded` picks. */
  function mirror(isEnded, added = []) {
    spiceDb.remove(relationships.filter(relationship => isEnded(...relationship)))
    spiceDb.add(added)
    relationships = relationships.filter(relationship => !isEnded(...relationship)).concat(added)
  }

  const mirrorRole = (person, role) => mirror((object, _, subject) => object === workspace && subject === userOf(person), [[workspace, role, userOf(person)]])
  const isShare = relation => relation === 'reader' || relation === 'writer'

  async function writeShare(record, grantee, role) {
    const input = { ...asOwner, ...grantee, record: outlineOf(findKind(record.kind), record) }
    await (role ? store.setShare({ ...input, role }) : store.removeShare(input))
    const [shared, holder] = [objectOf(record), subjectOf(grantee)]
    mirror((object, _, subject) => object === shared && subject === holder, role ? [[shared, role, holder]] : [])
  }

  mirrorRole(owner, 'owner')
  return {
    async join(person, role) {
      const { tokenHash } = await invite(store, owner, workspaceId, { role })
      await store.acceptInvitation({ account: person.account, tokenHash })
      mirrorRole(person, role)
    },
    async changeRole(person, role) {
      await store.changeRole({ ...asOwner, userId: person.userId, role })
      mirrorRole(person, role)
    },
    async removeMember(person, by = owner) {
      await store.removeMember({ actor: by.actor, workspaceId, userId: person.userId })
      mirror((_object, _relation, subject) => subject === userOf(person))
    },
    createGroup: async name => (await store.createGroup({ ...asOwner, name })).id,
    async deleteGroup(groupId) {
      await store.deleteGroup({ ...asOwner, groupId })
      mirror((object, _, subject) => object === `group:${groupId}` || subject === subjectOf({ groupId }))
    },
    async setPlace(groupId, person, isIn) {
      await store[isIn ? 'addToGroup' : 'removeFromGroup']({ ...asOwner, groupId, userId: person.userId })
      const place = [`group:${groupId}`, 'member', userOf(person)]
      mirror((object, _, subject) => object === place[0] && subject === place[2], isIn ? [place] : [])
    },
    async saveRecord(record) {
      const { kind, ...row } = record
      await db.delete(TABLES[kind]).where(eq(TABLES[kind].id, row.id))
      await db.insert(TABLES[kind]).values({ ...row, workspaceId })
      const saved = objectOf(record)
      mirror((object, relation) => object === saved && !isShare(relation), [
        [saved, 'workspace', workspace],
        ...row.restricted ? [[saved, 'restricted', 'user:*']] : [],
        ...row.projectId ? [[saved, 'project', `project:${row.projectId}`]] : [],
      ])
    },
    /** A null role unshares. Where the store refuses the owner, they take the record over for as long as it takes. */
    async share(record, grantee, role) {
      const outcome = await outcomeOf(writeShare(record, grantee, role))
      if (outcome === 'ok') return
      if (outcome !== 'ERR_FORBIDDEN') throw new Error(`Sharing failed: ${outcome}`)
      await writeShare(record, { userId: owner.userId }, 'writer')
      await writeShare(record, grantee, role)
      await writeShare(record, { userId: owner.userId }, null)
    },
    async dropShares(record) {
      await store.dropShares({ ...asOwner, kind: record.kind, recordId: record.id })
      mirror((object, relation) => object === objectOf(record) && isShare(relation))
    },
  }
}

/** Seeded: the same seed gives the same choices. */
export function randomFrom(seed) {
  let state = Math.imul(seed, 0x9E3779B1) >>> 0
  function below(bound) {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0
    return Math.floor(state / 2 ** 32 * bound)
  }
  return { below, pick: items => items[below(items.length)] }
}
