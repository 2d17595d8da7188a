import { authError } from '../../../shared/errors'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { runScheduledMaintenance } from '../../auth/upkeep/maintenance'

/** A GET, since Vercel's cron sends nothing else. No browser sends a service key by itself, so no other site can cause it. */
export default defineAuthorizedHandler('service', async () => {
  const jobs = await runScheduledMaintenance()
  const failed = Object.keys(jobs).filter(name => jobs[name] === 'failed').join(', ')
  if (failed) throw authError('store', `These maintenance jobs failed, and the log says why: ${failed}.`)
  return { isDone: Object.values(jobs).every(state => state === 'done'), jobs }
})
