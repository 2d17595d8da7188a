/**
 * Better Auth's tables, under our versioning. A released entry never changes; add one.
 * A session refers to the second factor that it was signed in with, so whoever removes a factor takes it from every session.
 */
export const identityMigrations: readonly string[] = [`
  CREATE TABLE user (
    id TEXT NOT NULL PRIMARY KEY,
    name TEXT NOT NULL,
    email TEXT NOT NULL UNIQUE,
    emailVerified INTEGER NOT NULL,
    image TEXT,
    createdAt DATE NOT NULL,
    updatedAt DATE NOT NULL
  );

  CREATE TABLE session (
    id TEXT NOT NULL PRIMARY KEY,
    expiresAt DATE NOT NULL,
    token TEXT NOT NULL UNIQUE,
    createdAt DATE NOT NULL,
    updatedAt DATE NOT NULL,
    ipAddress TEXT,
    userAgent TEXT,
    userId TEXT NOT NULL REFERENCES user (id) ON DELETE CASCADE
  );
  CREATE INDEX session_userId_idx ON session (userId);

  CREATE TABLE account (
    id TEXT NOT NULL PRIMARY KEY,
    accountId TEXT NOT NULL,
    providerId TEXT NOT NULL,
    userId TEXT NOT NULL REFERENCES user (id) ON DELETE CASCADE,
    accessToken TEXT,
    refreshToken TEXT,
    idToken TEXT,
    accessTokenExpiresAt DATE,
    refreshTokenExpiresAt DATE,
    scope TEXT,
    password TEXT,
    createdAt DATE NOT NULL,
    updatedAt DATE NOT NULL
  );
  CREATE INDEX account_userId_idx ON account (userId);

  CREATE TABLE verification (
    id TEXT NOT NULL PRIMARY KEY,
    identifier TEXT NOT NULL,
    value TEXT NOT NULL,
    expiresAt DATE NOT NULL,
    createdAt DATE NOT NULL,
    updatedAt DATE NOT NULL
  );
  CREATE INDEX verification_identifier_idx ON verification (identifier);
`, `
  CREATE TABLE passkey (
    id TEXT NOT NULL PRIMARY KEY,
    name TEXT,
    publicKey TEXT NOT NULL,
    userId TEXT NOT NULL REFERENCES user (id) ON DELETE CASCADE,
    credentialID TEXT NOT NULL UNIQUE,
    counter INTEGER NOT NULL,
    deviceType TEXT NOT NULL,
    backedUp INTEGER NOT NULL,
    transports TEXT,
    createdAt DATE,
    aaguid TEXT,
    verifiesUser INTEGER
  );
  CREATE INDEX passkey_userId_idx ON passkey (userId);

  CREATE TABLE two_factor (
    id TEXT NOT NULL PRIMARY KEY,
    secret TEXT NOT NULL,
    backupCodes TEXT NOT NULL,
    userId TEXT NOT NULL UNIQUE REFERENCES user (id) ON DELETE CASCADE,
    verified INTEGER,
    failedVerificationCount INTEGER,
    lockedUntil DATE
  );

  ALTER TABLE user ADD COLUMN twoFactorEnabled INTEGER;
  ALTER TABLE user ADD COLUMN emailChangedAt DATE;
  ALTER TABLE user ADD COLUMN pendingEmail TEXT;
  ALTER TABLE user ADD COLUMN pendingEmailTokenHash TEXT;
  ALTER TABLE user ADD COLUMN pendingEmailAt DATE;

  ALTER TABLE session ADD COLUMN signInMethod TEXT;
  ALTER TABLE session ADD COLUMN lastUsedAt DATE;
  ALTER TABLE session ADD COLUMN passkeyId TEXT REFERENCES passkey (id) ON DELETE SET NULL;
  ALTER TABLE session ADD COLUMN twoFactorId TEXT REFERENCES two_factor (id) ON DELETE SET NULL;
  CREATE INDEX session_passkeyId_idx ON session (passkeyId);
  CREATE INDEX session_twoFactorId_idx ON session (twoFactorId);

  ALTER TABLE account ADD COLUMN address TEXT;
  CREATE INDEX account_accountId_idx ON account (accountId);
  CREATE UNIQUE INDEX account_provider_idx ON account (userId, providerId) WHERE providerId <> 'credential';
  CREATE UNIQUE INDEX account_connection_idx ON account (providerId, accountId) WHERE providerId <> 'credential';
`]
