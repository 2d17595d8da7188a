ALTER TABLE todos ADD workspace_id text NOT NULL DEFAULT '';
CREATE INDEX todos_by_workspace ON todos (workspace_id);
