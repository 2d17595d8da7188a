import { expect, it } from 'vitest'
import access from '../../gatehouse.access'
import { listWithin, readInOneTransaction } from '../../layers/chat/backend/listing'
import * as threadResource from '../../layers/chat/server/resources/thread'
import { installResources } from '../../server/auth/records/resources'
import { installAccess } from '../../shared/access'
import probeAccess from '../fixtures/probe/gatehouse.access'

it('is tested with the kind and role that this repository declares', () => {
  expect(probeAccess.resources.thread).toEqual(access.resources.thread)
  expect(probeAccess.roles.guest).toEqual(access.roles.guest)
})

it('names the kind to a fork whose access file lacks it', () => {
  installAccess({})
  expect(installResources([['thread.ts', threadResource]])).toEqual([expect.stringContaining('"thread", which gatehouse.access.ts does not declare')])
  installAccess(access)
  expect(installResources([['thread.ts', threadResource]])).toEqual([])
})

it('refuses a live list that would pass Convex\'s limits, and gives no short one', async () => {
  let reads = 0
  // A workspace with no end of threads, none of them shared.
  const db = {
    async list(_index, _range, limit) {
      reads++
      return Array.from({ length: limit }, () => ({ key: 'hidden', updated_at: 1, restricted: 1 }))
    },
  }
  const where = { id: { $in: Array.from({ length: 5000 }, (_, at) => `t${at}`) } }
  await expect(listWithin(readInOneTransaction(db, 'w'), { where, allows: () => false }, {})).rejects.toMatchObject({ code: 'ERR_LIMIT' })
  expect(reads).toBeLessThan(4096)
})
