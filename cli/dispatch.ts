import { stripVTControlCharacters } from 'node:util'
import { renderUsage } from 'citty'
import type { CommandDef } from 'citty'
import { loadAppAccess } from './app-access'
import { usageError } from './command'
import type { Command, Outcome, Project } from './command'
import { doctor } from './commands/doctor'
import { endAccount } from './commands/end-account'
import { erase } from './commands/erase'
import { grant, revoke, setupLink } from './commands/grants'
import { init } from './commands/init'
import { keysRotate } from './commands/keys-rotate'
import { link } from './commands/link'
import { appointOwner, policyOff } from './commands/locked-out'
import { resetUserFactors } from './commands/reset-factors'
import { exportData, importData } from './commands/transfer'
import { restore, suspend, users } from './commands/users'

const COMMANDS: Command[] = [
  init, users, grant, revoke, suspend, restore, resetUserFactors, endAccount, erase, appointOwner, setupLink, link,
  keysRotate, policyOff, exportData, importData, doctor,
]

export async function dispatch(args: string[], project: Project): Promise<Outcome> {
  const command = COMMANDS.find(({ name }) => name.split(' ').every((word, position) => args[position] === word))
  if (command && args.some(isHelpFlag)) return help(command)
  if (command) {
    // `init` must work in an app that is not set up yet.
    if (command !== init) await loadAppAccess(project.rootDir)
    return command.run(args.slice(command.name.split(' ').length), project)
  }
  if (isHelpFlag(args[0])) return help()

  const fault = args[0] === undefined ? 'No command given' : `Unknown command '${args[0]}'`
  throw usageError(`${fault}. Choose one of: ${COMMANDS.map(({ name }) => name).join(', ')}. See --help.`)
}

function isHelpFlag(arg: string | undefined): boolean {
  return arg === '--help' || arg === '-h'
}

async function help(command?: Command): Promise<Outcome> {
  const root: CommandDef = {
    ...toUsage({ name: 'gatehouse', description: 'Manage the app in the current folder', args: {} }),
    subCommands: Object.fromEntries(COMMANDS.map(each => [each.name, toUsage(each)])),
  }
  const usage = stripVTControlCharacters(await (command ? renderUsage(toUsage(command), root) : renderUsage(root)))
  const exitCodes = 'Exit codes: 0 done, 1 refused or failed, 2 wrong usage, 3 settings at fault or store unreachable.'
  const lines = [...usage.trimEnd().split('\n'), '', exitCodes]
  return { json: { help: lines.join('\n') }, lines }
}

function toUsage({ name, description, args }: Omit<Command, 'run'>): CommandDef {
  return {
    meta: { name, description },
    args: { ...args, json: { type: 'boolean', description: 'Print one JSON value, also for an error' } },
  }
}
