export interface Page<Item> {
  items: Item[]
  /** Pass it back for the next page; null after the last. */
  cursor: string | null
}

export interface PageRequest {
  cursor?: string | null
  limit?: number
}

/** The first results of a search. */
export interface Matches<Item> {
  items: Item[]
  /** False if a longer text may find others. */
  isComplete: boolean
}

export const MAX_MATCHES = 20
export const MAX_SEARCH_LENGTH = 254
export const DEFAULT_PAGE_SIZE = 50
export const MAX_PAGE_SIZE = 200
