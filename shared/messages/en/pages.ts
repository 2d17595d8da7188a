/** What only our pages and components say. */
export const pageMessages = {} as const
