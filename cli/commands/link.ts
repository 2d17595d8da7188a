import { resolve } from 'node:path'
import { findProviderCheck } from '../../modules/gatehouse/provider-checks'
import { OPERATOR } from '../../shared/administration'
import type { AdministrationStore } from '../../shared/administration'
import { err, isGatehouseError } from '../../shared/errors'
import type { AccountKey } from '../../shared/people'
import { defineOperatorCommand, usageError } from '../command'
import type { Command, Outcome, Project } from '../command'
import { EXIT_CODE, explain } from '../failure'
import { findUser, toAccountKey, USER_ARGUMENT } from '../find-user'
import { planLink, planLinks } from '../links/plan'
import type { PlannedLine, PlannedLink } from '../links/plan'
import { readLinkFile } from '../links/read-csv'
import type { LineFault } from '../links/read-csv'
import { openProjectStore } from '../store'

interface LinkOptions {
  move: boolean
  dryRun: boolean
}

export const link: Command = defineOperatorCommand({
  name: 'link',
  description: 'Let another provider identity sign in as an existing user',
  args: {
    'user': { ...USER_ARGUMENT, required: false },
    'provider': { type: 'positional', required: false, description: 'The provider, as in NUXT_AUTH_PROVIDER' },
    'provider_user_id': { type: 'positional', required: false, description: 'The id of the person at that provider' },
    'csv': {
      type: 'string',
      valueHint: 'file',
      description: 'Instead, link each row of a file with the columns user, provider, provider_user_id',
    },
    'move': { type: 'boolean', description: 'Take an identity from the user who has it now' },
    'dry-run': { type: 'boolean', description: 'Check and report, but change nothing' },
  },
  async run({ user, provider, provider_user_id: providerUserId, csv, ...flags }, project) {
    const options = { move: flags.move === true, dryRun: flags['dry-run'] === true }
    if (csv && user === undefined) return linkFromFile(project, csv, options)
    if (csv === undefined && user && provider && providerUserId) {
      return linkOne(project, user, toAccountKey(provider, providerUserId), options)
    }
    throw usageError('Give either USER PROVIDER PROVIDER_USER_ID or --csv FILE. See --help.')
  },
})

async function linkOne(project: Project, reference: string, account: AccountKey, { move, dryRun }: LinkOptions): Promise<Outcome> {
  const store = await openProjectStore(project)
  const plan = planLink(await findUser(store, reference), account, await store.findUserByAccount(account), move)
  const { outcome } = dryRun ? plan : await store.linkAccount({ actor: OPERATOR, userId: plan.userId, account, move })
  const done = { ...plan, outcome }
  return { json: { dryRun, ...done }, lines: [describeLink(done), ...closingNotes([done], dryRun)] }
}

async function linkFromFile(project: Project, path: string, { move, dryRun }: LinkOptions): Promise<Outcome> {
  const file = readLinkFile(resolve(project.rootDir, path))
  const store = await openProjectStore(project)
  const plan = await planLinks(store, file.rows, move)
  const faults = [...file.faults, ...plan.faults].sort((a, b) => a.line - b.line)
  if (faults.length > 0) return refuseFile(faults)

  const items = dryRun ? plan.links : await applyLinks(store, plan.links)
  const counts = { linked: 0, moved: 0, unchanged: 0 }
  for (const { outcome } of items) counts[outcome]++
  const summary = `${counts.linked} linked, ${counts.moved} moved, ${counts.unchanged} unchanged.`
  return { json: { dryRun, ...counts, items }, lines: [...items.map(describeLink), summary, ...closingNotes(items, dryRun)] }
}

function refuseFile(faults: LineFault[]): Outcome {
  const message = `Nothing was changed, as ${faults.length === 1 ? 'one line is' : `${faults.length} lines are`} at fault.`
  return {
    json: { error: { code: 'ERR_INVALID_INPUT', message, faults } },
    lines: [...faults.map(fault => `Line ${fault.line}: ${fault.message}`), message],
    exitCode: EXIT_CODE.failed,
  }
}

function describeLink({ outcome, provider, providerUserId, userId, fromUserId }: PlannedLink): string {
  return `${outcome}: ${provider}:${providerUserId} signs in as ${userId}${fromUserId ? `, no longer as ${fromUserId}` : ''}`
}

function closingNotes(links: PlannedLink[], dryRun: boolean): string[] {
  const unknown = [...new Set(links.map(({ provider }) => provider))].filter(provider => !findProviderCheck(provider))
  return [
    ...unknown.map(provider => `"${provider}" is not a built-in provider. Check that your app spells it exactly so.`),
    ...dryRun ? ['This was a dry run: nothing was changed.'] : [],
  ]
}

/** Each line is a transaction of its own, so a failure says how far the file got. */
async function applyLinks(store: AdministrationStore, links: PlannedLine[]): Promise<PlannedLine[]> {
  const done: PlannedLine[] = []
  for (const link of links) {
    const { line, userId, provider, providerUserId } = link
    try {
      const account = { provider, providerUserId }
      // Only a move that was checked is made: an identity may have found a user since.
      const result = await store.linkAccount({ actor: OPERATOR, userId, account, move: link.outcome === 'moved' })
      done.push({ ...link, ...result })
    }
    catch (error) {
      const code = isGatehouseError(error) ? error.code : 'ERR_INTERNAL'
      throw err(code, `Stopped at line ${line}. The lines above it are done, and it is safe to run the file again. ${explain(error)}`)
    }
  }
  return done
}
