/** The page that leads past a refusal, and then back. */
export interface WayOn {
  label: string
  to: string
}

/** A failure as `<ChatProblem>` shows it. */
export interface Problem {
  text: string
  wayOn?: WayOn
}

/** A failure whose message is written for the user. */
export class ChatError extends Error {
  override readonly name = 'ChatError'
}

/** The user may not do this, so trying again will not help. */
export class ChatRefusal extends ChatError {
  readonly wayOn?: WayOn

  constructor(message: string, { cause, wayOn }: { cause: unknown, wayOn?: WayOn }) {
    super(message, { cause })
    this.wayOn = wayOn
  }
}

export function explain(error: unknown): string {
  return error instanceof ChatError ? error.message : `Something went wrong: ${error instanceof Error ? error.message : 'unknown error'}`
}

export function toProblem(error: unknown): Problem {
  return { text: explain(error), wayOn: error instanceof ChatRefusal ? error.wayOn : undefined }
}
