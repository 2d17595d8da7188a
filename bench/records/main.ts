import { installPolicies } from '../../server/auth/policies/install'
import { startSite } from '../../tests/spicedb/site'
import { besideSpiceDb } from './beside-spicedb'
import { decisionsOnRecords } from './decisions'
import { firstPages } from './first-pages'

// Run bundled, as on the server. `BENCH_RECORDS=decisions` runs one part.

const PARTS = { decisions: decisionsOnRecords, pages: firstPages, spicedb: besideSpiceDb }

// The built-in policies are off, but a server asks each of them all the same.
installPolicies([], {})
const site = await startSite()
try {
  for (const name of process.env.BENCH_RECORDS?.split(',') ?? Object.keys(PARTS)) await PARTS[name](site.store)
}
finally {
  site.close()
}
