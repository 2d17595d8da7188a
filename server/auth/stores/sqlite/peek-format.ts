/**
 * The version of the format `name` in a file, or 0 if it has only others.
 * It creates and changes nothing, and throws for a file with no formats.
 */
export async function peekFormat(path: string, name: string): Promise<number> {
  const { DatabaseSync } = await import('node:sqlite')
  const database = new DatabaseSync(path, { readOnly: true, timeout: 3000 })
  try {
    return Number(database.prepare('SELECT version FROM formats WHERE name = ?').get(name)?.version ?? 0)
  }
  finally {
    database.close()
  }
}
