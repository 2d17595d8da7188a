// The people and things that the examples are about.
export const IDS = {
  workspaceId: '0b6f3c1e-5d0a-4c57-9a41-7e2d8f6b3a90',
  userId: '7c9e6679-7425-40de-944b-e07fc1f90ae7',
  invitationId: '3f2b8c44-91d7-4e0b-8a65-c1d2e3f4a5b6',
  keyId: '9a1d4e72-6b3c-4f85-b0e9-2c7a5d8f1e34',
  roleId: 'c4e8a2f6-1b5d-4937-8c0a-6e3f9b7d2a15',
  groupId: '5d7b9f13-8e2a-4c64-a7d1-0f4b6c8e2a39',
  recordId: '42',
}

export const SITE = 'https://app.example.com'
export const TIME = '2026-01-31T09:00:00.000Z'
export const LATER = '2026-02-07T09:00:00.000Z'
export const LINK_TOKEN = 'the-token-from-the-link'
export const PASSWORD = 'correct horse battery'
export const ADA = { userId: IDS.userId, email: 'ada@example.com', displayName: 'Ada Lovelace' }
export const ACME = { id: IDS.workspaceId, name: 'Acme' }

/** By the name that a path gives its parameter. */
export const PATH_EXAMPLES: Readonly<Record<string, string>> = {
  ...IDS,
  id: IDS.workspaceId,
  kind: 'doc',
  capability: 'deployment.audit.read',
  policyId: 'email-domains',
  provider: 'github',
}
