import { readFileSync } from 'node:fs'
import { parse } from 'csv-parse/sync'
import { err, isGatehouseError } from '../../shared/errors'
import { decodeText } from '../decode-text'

export interface LinkRow {
  line: number
  user: string
  provider: string
  providerUserId: string
}

export interface LineFault {
  line: number
  message: string
}

export interface LinkFile {
  rows: LinkRow[]
  faults: LineFault[]
}

interface TableRow {
  line: number
  cells: string[]
}

interface Columns {
  user: number
  provider: number
  providerUserId: number
  count: number
}

const DELIMITERS = [',', ';', '\t', '|']
const PROVIDER_NAME = /^\w+(?:[.-]\w+)*$/

export function readLinkFile(path: string): LinkFile {
  try {
    return parseLinkCsv(readFileSync(path))
  }
  catch (error) {
    throw isGatehouseError(error) ? error : err('ERR_INVALID_INPUT', `${path} cannot be read (${(error as NodeJS.ErrnoException).code}).`)
  }
}

export function parseLinkCsv(bytes: Uint8Array): LinkFile {
  const text = decodeText(bytes).replace(/\r+\n?/g, lineEnds => lineEnds.endsWith('\n') ? '\n' : '\n'.repeat(lineEnds.length))
  if (text.includes('\0')) throw err('ERR_INVALID_INPUT', 'The file is neither UTF-8 nor UTF-16 text. Save it as "CSV UTF-8".')

  const [, declared] = /^"?sep=(.)/i.exec(text) ?? []
  const lines = text.split('\n')
  // The header tells the delimiter, and whatever stands above it is a title.
  for (const [index, line] of lines.entries()) {
    for (const delimiter of declared ? [declared] : DELIMITERS) {
      const columns = findColumns(line.split(delimiter))
      if (columns) return toLinkFile(readTable(lines, index + 1, delimiter), columns)
    }
  }
  throw err('ERR_INVALID_INPUT', 'The file has no header row with the columns user (or user_id, or email), provider and provider_user_id.')
}

function findColumns(headings: string[]): Columns | undefined {
  const names = headings.map(heading => heading.toLowerCase().replace(/[^\p{L}\p{N}]/gu, ''))
  const userName = ['user', 'userid', 'email'].find(name => names.includes(name))
  if (!userName || !names.includes('provider') || !names.includes('provideruserid')) return undefined

  function position(name: string): number {
    const first = names.indexOf(name)
    if (first !== names.lastIndexOf(name)) throw err('ERR_INVALID_INPUT', `The header has the column ${headings[first]} twice. Remove one.`)
    return first
  }
  return { user: position(userName), provider: position('provider'), providerUserId: position('provideruserid'), count: names.length }
}

function readTable(lines: string[], headerLine: number, delimiter: string): TableRow[] {
  const table: TableRow[] = []
  // Blanking the lines above keeps the parser's line numbers true.
  const body = lines.map((line, index) => index < headerLine ? '' : line).join('\n')
  try {
    parse(body, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      on_record(cells, context) {
        table.push({ line: context.lines, cells: cells.map(cleanCell) })
        return null
      },
    })
  }
  catch {
    throw err('ERR_INVALID_INPUT', `Line ${(table.at(-1)?.line ?? 0) + 1} opens a quotation mark that is never closed.`)
  }
  return table.filter(({ cells }) => cells.some(Boolean))
}

/** Drops stray spaces, and the `="…"` that keeps a spreadsheet from reading digits as a number. */
function cleanCell(cell: string): string {
  return cell.replace(/^[\s\p{Cf}]+|[\s\p{Cf}]+$/gu, '').replace(/^=?"(.*)"$/, '$1').trim()
}

function toLinkFile(table: TableRow[], columns: Columns): LinkFile {
  if (table.length === 0) throw err('ERR_INVALID_INPUT', 'The file has no rows below its header.')
  const file: LinkFile = { rows: [], faults: [] }
  for (const { line, cells } of table) {
    const row = {
      line,
      user: cells[columns.user] ?? '',
      provider: cells[columns.provider] ?? '',
      providerUserId: cells[columns.providerUserId] ?? '',
    }
    const hasExtraCells = cells.slice(columns.count).some(Boolean)
    const message = hasExtraCells ? 'It has more cells than the header. Quote a value that holds the delimiter.' : findRowFault(row)
    if (message) file.faults.push({ line, message })
    else file.rows.push(row)
  }
  return file
}

function findRowFault({ user, provider, providerUserId }: LinkRow): string | undefined {
  for (const [name, value] of Object.entries({ user, provider, provider_user_id: providerUserId })) {
    if (!value) return `The ${name} is empty.`
    // A guessed code page could name somebody else.
    if (value.includes('\uFFFD')) return `The ${name} is not valid UTF-8. Save the file as "CSV UTF-8".`
  }
  if (!PROVIDER_NAME.test(provider)) return `"${provider}" is not a provider's name. Write it as in NUXT_AUTH_PROVIDER.`
  return findSpreadsheetDamage(providerUserId)
}

const DAMAGED_IDS = [
  /^\d+(?:[.,]\d+E[+-]?|E[+-])\d+$/i, // 1.2E+20
  /^\d{15}0{3,}$/, // only 15 digits were kept
  /^\d{1,3}(?:[,.'’\s]\d{3})+(?:[.,]\d+)?$/, // 1,234,567
  /^\d+[.,]0+$/, // 1234.00
  /^'\d+$/, // the mark for "this is text"
  /^#(?:N\/A|[A-Z/0]+[!?]|#+)$/, // a lookup that failed
]

/** A changed id would lock its owner out, or let somebody else in. */
export function findSpreadsheetDamage(id: string): string | undefined {
  if (!DAMAGED_IDS.some(pattern => pattern.test(id))) return undefined
  return `A spreadsheet seems to have changed the id "${id}". `
    + 'Export the ids again into a column formatted as text, or, if it is right, link it without --csv.'
}
