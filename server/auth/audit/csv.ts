import { stringify } from 'csv-stringify/sync'
import type { H3Event } from 'h3'
import type { AuditEntry } from '../../../shared/audit'
import { withoutDirectionControls } from '../../../shared/direction'
import { MAX_PAGE_SIZE } from '../../../shared/page'
import { addressOf } from '../../../shared/people'
import { sendDownload } from '../http/download'
import { readAudit } from './log'
import type { AuditQuery } from './log'

const COLUMNS: Record<string, (entry: AuditEntry) => string | null | undefined> = {
  time: ({ createdAt }) => createdAt,
  action: ({ action }) => action,
  actor_kind: ({ actor }) => actor.kind,
  actor_id: ({ actor }) => actor.user?.userId,
  actor_name: ({ actor }) => actor.user?.displayName,
  actor_email: ({ actor }) => actor.user && addressOf(actor.user),
  api_key_id: ({ actor }) => actor.keyId,
  target_kind: ({ target }) => target.kind,
  target_id: ({ target }) => target.id,
  target_name: ({ target }) => target.user?.displayName,
  target_email: ({ target }) => target.user && addressOf(target.user),
  workspace_id: ({ workspaceId }) => workspaceId,
  workspace_name: ({ workspaceName }) => workspaceName,
  names_as_of: ({ hasLaterNames }) => hasLaterNames ? 'later' : 'the time',
  before: ({ before }) => before && JSON.stringify(before),
  after: ({ after }) => after && JSON.stringify(after),
  id: ({ id }) => id,
}

/** Quotes do not keep a spreadsheet from running a formula; the apostrophe that `escape_formulas` puts first does. */
const FORMAT = { escape_formulas: true, quoted: true, record_delimiter: 'windows' } as const

function toCsvRows(entries: AuditEntry[]): string {
  // Cleaned before it is escaped, so that nothing unseen can stand in front of a formula.
  const toCell = (text: string): string => withoutDirectionControls(text).replace(/^[\s\p{Cc}\p{Cf}]+/u, '')
  return stringify(entries.map(entry => Object.values(COLUMNS).map(read => toCell(read(entry) ?? ''))), FORMAT)
}

async function* writeCsv(query: AuditQuery): AsyncGenerator<string> {
  let page = await readAudit({ ...query, limit: MAX_PAGE_SIZE })
  // Without the byte order mark, Excel reads UTF-8 as the system's own encoding.
  yield stringify([Object.keys(COLUMNS)], { ...FORMAT, bom: true }) + toCsvRows(page.items)
  while (page.cursor !== null) {
    page = await readAudit({ ...query, limit: MAX_PAGE_SIZE, cursor: page.cursor })
    yield toCsvRows(page.items)
  }
}

export function streamAuditCsv(event: H3Event, query: AuditQuery): Promise<ReadableStream<Uint8Array>> {
  return sendDownload(event, { type: 'text/csv', fileName: 'audit-log.csv' }, writeCsv(query))
}
