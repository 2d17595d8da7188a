import { db } from '../../db'
import { todos } from '../../db/schema'

export default defineEventHandler(() => db.select().from(todos))
