import { afterAll, beforeAll, describe } from 'vitest'
import { installAccess } from '../../shared/access'
import { testStorePort } from '../../testing/port'
import { testWorkspaceStore } from '../../testing/store'
import probeAccess from '../fixtures/probe/gatehouse.access'
import { IS_REAL_CONVEX, STORE_OPENERS } from './open'

// A real deployment has this repository's declaration, and not the probe's.
if (!IS_REAL_CONVEX) installAccess(probeAccess)
const options = IS_REAL_CONVEX ? {} : { shares: { kind: 'doc', role: 'reader' } }

describe.each(STORE_OPENERS)('%s', (name, open) => {
  let opened
  beforeAll(async () => void (opened = await open()))
  afterAll(() => opened?.close())
  // Convex's port runs inside Convex, where `paging` and `migrations` reach it.
  if (name.includes('Convex')) testWorkspaceStore(() => opened.store, options)
  else testStorePort(() => opened.port, options)
})
