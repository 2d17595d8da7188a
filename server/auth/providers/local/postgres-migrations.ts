import { quoteName } from '../../stores/sql/dialect'

export const POSTGRES_IDENTITY_TABLES: string[] = ['user', 'session', 'account', 'verification', 'passkey', 'two_factor']
  .map(name => `identity_${name}`)

/**
 * Better Auth's tables in the store's schema, as the format `identity`. A released entry never changes; add one.
 * The triggers put whatever outdates a cached session into the store's feed, in the same transaction, whoever writes it.
 */
export function postgresIdentityMigrations(schemaName: string): string[] {
  const schema = quoteName(schemaName)
  return [`
    CREATE TABLE ${schema}.identity_user (
      id text NOT NULL PRIMARY KEY,
      name text NOT NULL,
      email text NOT NULL UNIQUE,
      "emailVerified" boolean NOT NULL,
      image text,
      "createdAt" timestamptz NOT NULL,
      "updatedAt" timestamptz NOT NULL
    );

    CREATE TABLE ${schema}.identity_session (
      id text NOT NULL PRIMARY KEY,
      "expiresAt" timestamptz NOT NULL,
      token text NOT NULL UNIQUE,
      "createdAt" timestamptz NOT NULL,
      "updatedAt" timestamptz NOT NULL,
      "ipAddress" text,
      "userAgent" text,
      "userId" text NOT NULL REFERENCES ${schema}.identity_user (id) ON DELETE CASCADE
    );
    CREATE INDEX identity_session_by_user ON ${schema}.identity_session ("userId");

    CREATE TABLE ${schema}.identity_account (
      id text NOT NULL PRIMARY KEY,
      "accountId" text NOT NULL,
      "providerId" text NOT NULL,
      "userId" text NOT NULL REFERENCES ${schema}.identity_user (id) ON DELETE CASCADE,
      "accessToken" text,
      "refreshToken" text,
      "idToken" text,
      "accessTokenExpiresAt" timestamptz,
      "refreshTokenExpiresAt" timestamptz,
      scope text,
      password text,
      "createdAt" timestamptz NOT NULL,
      "updatedAt" timestamptz NOT NULL
    );
    CREATE INDEX identity_account_by_user ON ${schema}.identity_account ("userId");

    CREATE TABLE ${schema}.identity_verification (
      id text NOT NULL PRIMARY KEY,
      identifier text NOT NULL,
      value text NOT NULL,
      "expiresAt" timestamptz NOT NULL,
      "createdAt" timestamptz NOT NULL,
      "updatedAt" timestamptz NOT NULL
    );
    CREATE INDEX identity_verification_by_identifier ON ${schema}.identity_verification (identifier);

    CREATE FUNCTION ${schema}.identity_announce() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      INSERT INTO ${schema}.changes (id, subjects, created_at)
      VALUES (gen_random_uuid(), to_jsonb(OLD) ->> TG_ARGV[0], extract(epoch FROM clock_timestamp()) * 1000);
      RETURN NULL;
    END $$;
    CREATE TRIGGER announce AFTER UPDATE OR DELETE ON ${schema}.identity_user
      FOR EACH ROW EXECUTE FUNCTION ${schema}.identity_announce('id');
    CREATE TRIGGER announce AFTER UPDATE OR DELETE ON ${schema}.identity_session
      FOR EACH ROW EXECUTE FUNCTION ${schema}.identity_announce('userId');
  `, `
    CREATE TABLE ${schema}.identity_passkey (
      id text NOT NULL PRIMARY KEY,
      name text,
      "publicKey" text NOT NULL,
      "userId" text NOT NULL REFERENCES ${schema}.identity_user (id) ON DELETE CASCADE,
      "credentialID" text NOT NULL UNIQUE,
      counter bigint NOT NULL,
      "deviceType" text NOT NULL,
      "backedUp" boolean NOT NULL,
      transports text,
      "createdAt" timestamptz,
      aaguid text,
      "verifiesUser" boolean
    );
    CREATE INDEX identity_passkey_by_user ON ${schema}.identity_passkey ("userId");

    CREATE TABLE ${schema}.identity_two_factor (
      id text NOT NULL PRIMARY KEY,
      secret text NOT NULL,
      "backupCodes" text NOT NULL,
      "userId" text NOT NULL UNIQUE REFERENCES ${schema}.identity_user (id) ON DELETE CASCADE,
      verified boolean,
      "failedVerificationCount" bigint,
      "lockedUntil" timestamptz
    );

    ALTER TABLE ${schema}.identity_user
      ADD COLUMN "twoFactorEnabled" boolean,
      ADD COLUMN "emailChangedAt" timestamptz,
      ADD COLUMN "pendingEmail" text,
      ADD COLUMN "pendingEmailTokenHash" text,
      ADD COLUMN "pendingEmailAt" timestamptz;

    ALTER TABLE ${schema}.identity_session
      ADD COLUMN "signInMethod" text,
      ADD COLUMN "lastUsedAt" timestamptz,
      ADD COLUMN "passkeyId" text REFERENCES ${schema}.identity_passkey (id) ON DELETE SET NULL,
      ADD COLUMN "twoFactorId" text REFERENCES ${schema}.identity_two_factor (id) ON DELETE SET NULL;
    CREATE INDEX identity_session_by_passkey ON ${schema}.identity_session ("passkeyId");
    CREATE INDEX identity_session_by_two_factor ON ${schema}.identity_session ("twoFactorId");

    DROP TRIGGER announce ON ${schema}.identity_session;
    CREATE TRIGGER announce
      AFTER UPDATE OF id, "expiresAt", token, "createdAt", "userId", "passkeyId", "twoFactorId" OR DELETE ON ${schema}.identity_session
      FOR EACH ROW EXECUTE FUNCTION ${schema}.identity_announce('userId');

    ALTER TABLE ${schema}.identity_account ADD COLUMN address text;
    CREATE UNIQUE INDEX identity_account_by_provider ON ${schema}.identity_account ("userId", "providerId")
      WHERE "providerId" <> 'credential';
    CREATE UNIQUE INDEX identity_account_by_connection ON ${schema}.identity_account ("providerId", "accountId")
      WHERE "providerId" <> 'credential';
  `]
}
