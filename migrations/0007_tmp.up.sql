ALTER TABLE cases
    -- The decision that is in force while the case is reopened to correct it, or 0.
    ADD correcting       integer NOT NULL DEFAULT 0,
    ADD risk_changed_at  timestamptz;
