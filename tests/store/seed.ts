import { convexWriter } from '../../convex/lib/port'

/** Runs a transaction on one of `STORE_OPENERS`, behind the store's back. */
export function behindStore({ convex, port }, run) {
  return convex ? convex.backend.run(ctx => run(convexWriter(ctx.db))) : port.write(run)
}

/** Gives the new rows' ids. */
export async function seedRows(opened, table, count, rowAt) {
  const rows = Array.from({ length: count }, (_, at) => rowAt(at))
  if (!opened.postgres) {
    const ids = []
    await behindStore(opened, async (db) => {
      for (const row of rows) ids.push((await db.insert(table, row)).id)
    })
    return ids
  }
  // In one statement, since a transaction of the store has a deadline.
  const [target, columns] = [`gatehouse.${table.name}`, Object.keys(rows[0])]
  const select = `SELECT gen_random_uuid(), ${columns} FROM json_populate_recordset(null::${target}, $1)`
  const stored = await opened.postgres.query(`INSERT INTO ${target} (id, ${columns}) ${select} RETURNING id`, [JSON.stringify(rows)])
  return stored.map(({ id }) => id)
}
