import process from 'node:process'
import type { Project } from './command'
import { dispatch } from './dispatch'
import { describeFailure } from './failure'
import { toJsonText, toTerminalText } from './terminal'

/** Runs one command line in the current directory, prints the outcome, and gives the exit code. */
export async function main(args: string[]): Promise<number> {
  const wantsJson = args.includes('--json')
  // A reader such as `head` may leave early.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error
    })
  }
  const project: Project = {
    rootDir: process.cwd(),
    realEnv: process.env,
    showProgress: line => process.stderr.write(toTerminalText([line])),
  }

  try {
    const { json, lines, exitCode = 0 } = await dispatch(args.filter(arg => arg !== '--json'), project)
    process.stdout.write(wantsJson ? toJsonText(json) : toTerminalText(lines))
    return exitCode
  }
  catch (error) {
    const { json, lines, exitCode } = describeFailure(error)
    if (wantsJson) process.stdout.write(toJsonText(json))
    else process.stderr.write(toTerminalText(lines))
    return exitCode
  }
}
