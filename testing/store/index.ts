import { describe } from 'vitest'
import { testAccounts } from './accounts'
import { testAdministration } from './administration'
import { testAdmission } from './admission'
import { testApiKeys } from './api-keys'
import { testAudit } from './audit'
import { testAuthority } from './authority'
import { testBlocks } from './blocks'
import type { GetStore } from './context'
import { testCoordination } from './coordination'
import { testEarlierAccounts } from './earlier-accounts'
import { testErasure } from './erasure'
import { testGroups } from './groups'
import { testInvitations } from './invitations'
import { testMembers } from './members'
import { testOwnRoles } from './own-roles'
import { testSecondFactors } from './second-factors'
import { testShares } from './shares'
import type { SharedKind } from './shares'
import { testWorkspaces } from './workspaces'

export interface StoreSuiteOptions {
  /** A kind that the app declares, and one of its roles. Without it, shares are not tested. */
  shares?: SharedKind
}

/** The behaviour that Gatehouse needs of any `AuthWorkspaceStore`, as vitest tests. */
export function testWorkspaceStore(store: GetStore, options: StoreSuiteOptions = {}): void {
  describe('accounts', () => testAccounts(store))
  describe('blocks', () => testBlocks(store))
  describe('workspaces', () => testWorkspaces(store))
  describe('members', () => testMembers(store))
  describe('invitations', () => testInvitations(store))
  describe('a workspace\'s own roles', () => testOwnRoles(store))
  describe('groups', () => testGroups(store))
  describe('shares', () => testShares(store, options.shares))
  describe('authority', () => testAuthority(store))
  describe('earlier accounts', () => testEarlierAccounts(store))
  describe('API keys', () => testApiKeys(store))
  describe('second factors', () => testSecondFactors(store))
  describe('administration', () => testAdministration(store))
  describe('erasure', () => testErasure(store))
  describe('a closed site', () => testAdmission(store))
  describe('the audit log', () => testAudit(store))
  describe('what instances share', () => testCoordination(store))
}
