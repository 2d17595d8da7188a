import { acceptInvitation, findInvitationSender, previewInvitation } from './acceptance'
import { deactivateAccount, getOrCreateUser, setAccountBlocked, syncProfile } from './accounts'
import { grant, linkAccount, recordFactorReset, restoreUser, revoke, suspendUser } from './administration'
import { acceptAsNewcomer, checkSignUpCode, previewAsNewcomer, redeemAsNewcomer } from './admission'
import { createApiKey, listApiKeys, recordApiKeyUse, resolveApiKey, revokeApiKey } from './api-keys'
import { recordAuditEvent } from './audit'
import { listAudit, searchAudit } from './audit-search'
import { listChanges, pruneChanges } from './changes'
import { deleteWorkspace, listDeletedWorkspaces, purgeWorkspace } from './deletion'
import { findUserByAccount, findUsersByEmail, getUser, listUsers, listWorkspaces } from './directory'
import { answerEarlierAccount, findEarlierAccount, setAccountAside } from './earlier-accounts'
import { forgetErasedIdentity } from './erased-identities'
import { eraseUser, findPendingErasure, finishErasure, listPendingErasures, purgeUser } from './erasure'
import { pruneExpired } from './expiry'
import { sweepShares } from './grantees'
import { hasActiveAdmin } from './grants'
import { addToGroup, createGroup, deleteGroup, listGroupMembers, listGroups, removeFromGroup, renameGroup } from './groups'
import { readMemberShares, readMemberSharesOn } from './held-shares'
import { createInvitation, findInvitation, listInvitations, renewInvitation, revokeInvitation } from './invitations'
import { searchMembers } from './member-search'
import { changeRole, listMembers, removeMember, transferOwnership } from './members'
import type { OperationSet } from './operation-set'
import { listOwnData } from './own-data'
import { changeOwnRole, createOwnRole, deleteOwnRole, listOwnRoles } from './own-roles'
import { appointOwner, listActiveOwners, listWorkspacesDependingOn } from './ownership'
import { setWorkspacePolicy } from './policies'
import { creationOrder, findFirst } from './port'
import type { Reader } from './port'
import { findAttemptWait, refundAttempts, spendAttempt } from './rate-limits'
import { provision, resolve, resolveMember } from './resolution'
import { listWithoutSecondFactor, recordSecondFactor } from './second-factors'
import { claimRenewal, finishRenewal, recordSignOut, releaseRenewal } from './sessions'
import { issueSetupCode, redeemSetupCode } from './setup'
import { dropShares, listShares, removeShare, setShare, shareWithCreator } from './shares'
import { addSigningKey, listSigningKeys } from './signing-keys'
import { setupCodes, workspaceTables } from './tables'
import {
  chooseWorkspace,
  createWorkspace,
  getOrCreateDefaultWorkspace,
  getWorkspaceRole,
  listUserWorkspaces,
  renameWorkspace,
} from './workspaces'

async function ping(db: Reader): Promise<null> {
  await findFirst(db, creationOrder(setupCodes))
  return null
}

/** All that `AuthWorkspaceStore` can do. */
export const workspaceOperations = {
  name: 'gatehouse',
  version: 6,
  tables: workspaceTables,
  queries: {
    findEarlierAccount, listWithoutSecondFactor,
    ping, resolve, resolveMember, getWorkspaceRole, listUserWorkspaces, listDeletedWorkspaces,
    listMembers, listActiveOwners, listWorkspacesDependingOn, listInvitations, findInvitation, findInvitationSender, previewInvitation,
    previewAsNewcomer, checkSignUpCode, listPendingErasures, findPendingErasure, listOwnData,
    listUsers, getUser, findUserByAccount, findUsersByEmail, listWorkspaces, hasActiveAdmin, listAudit, searchAudit,
    listApiKeys, resolveApiKey, listSigningKeys, listChanges, findAttemptWait,
    readMemberShares, readMemberSharesOn, listShares, listGroups, listGroupMembers, listOwnRoles, searchMembers,
  },
  mutations: {
    setAccountAside, answerEarlierAccount, recordSecondFactor,
    provision, getOrCreateUser, syncProfile, deactivateAccount, setAccountBlocked,
    getOrCreateDefaultWorkspace, createWorkspace, renameWorkspace, chooseWorkspace, deleteWorkspace, purgeWorkspace, setWorkspacePolicy,
    changeRole, removeMember, transferOwnership, appointOwner,
    createInvitation, renewInvitation, revokeInvitation, acceptInvitation,
    acceptAsNewcomer, redeemAsNewcomer, eraseUser, purgeUser, finishErasure, forgetErasedIdentity,
    grant, revoke, suspendUser, restoreUser, recordFactorReset, linkAccount, issueSetupCode, redeemSetupCode,
    createApiKey, revokeApiKey, recordApiKeyUse, addSigningKey, pruneChanges, recordAuditEvent,
    spendAttempt, refundAttempts, claimRenewal, releaseRenewal, finishRenewal, recordSignOut, pruneExpired,
    setShare, removeShare, shareWithCreator, dropShares, sweepShares,
    createGroup, renameGroup, deleteGroup, addToGroup, removeFromGroup,
    createOwnRole, changeOwnRole, deleteOwnRole,
  },
} satisfies OperationSet
