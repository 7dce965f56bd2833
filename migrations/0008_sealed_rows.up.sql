-- The trail seals each row that a command writes. docs/trail.md explains how, and internal/db/rulings.go lists what is left out.

CREATE TABLE trail_rows (
    seq     bigint  NOT NULL,
    part    integer NOT NULL,
    changes bytea   NOT NULL,
    PRIMARY KEY (seq, part)
) WITH (toast_tuple_target = 8160);
ALTER TABLE trail_rows ALTER changes SET STORAGE EXTERNAL; -- hashes do not compress
CREATE TRIGGER permanent BEFORE UPDATE OR DELETE OR TRUNCATE ON trail_rows FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
ALTER TABLE trail_rows ENABLE ALWAYS TRIGGER permanent;

-- A row that may hold a person's details has a salt, so that they cannot be guessed from its seals. Erasing replaces it.

ALTER TABLE lives           ADD salt uuid NOT NULL DEFAULT gen_random_uuid();
ALTER TABLE cases           ADD salt uuid NOT NULL DEFAULT gen_random_uuid();
ALTER TABLE replies         ADD salt uuid NOT NULL DEFAULT gen_random_uuid();
ALTER TABLE decisions       ADD salt uuid NOT NULL DEFAULT gen_random_uuid();
ALTER TABLE reviews         ADD salt uuid NOT NULL DEFAULT gen_random_uuid();
ALTER TABLE notices         ADD salt uuid NOT NULL DEFAULT gen_random_uuid();
ALTER TABLE notes           ADD salt uuid NOT NULL DEFAULT gen_random_uuid();
ALTER TABLE policies        ADD salt uuid NOT NULL DEFAULT gen_random_uuid();
ALTER TABLE policy_cessions ADD salt uuid NOT NULL DEFAULT gen_random_uuid();
ALTER TABLE activity        ADD salt uuid NOT NULL DEFAULT gen_random_uuid();

-- This gathers a transaction's rows, before and after, in a setting that the command reads when it appends to the trail.
-- An argument names a large column to leave out, since another column has its hash.
CREATE FUNCTION note_changed_row() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    noted text;
BEGIN
    IF TG_NARGS > 0 THEN
        IF TG_OP <> 'INSERT' THEN
            OLD := jsonb_populate_record(OLD, jsonb_build_object(TG_ARGV[0], NULL));
        END IF;
        IF TG_OP <> 'DELETE' THEN
            NEW := jsonb_populate_record(NEW, jsonb_build_object(TG_ARGV[0], NULL));
        END IF;
    END IF;
    -- One expression, since each is made ready again in every transaction.
    noted := set_config('facdesk.changed_rows', concat(current_setting('facdesk.changed_rows', true), TG_TABLE_NAME,
        ',', encode(record_send(OLD), 'hex'), ',', encode(record_send(NEW), 'hex'), ';'), true);
    RETURN NULL;
END $$;

CREATE PROCEDURE seal_table(name regclass, hashed_column text DEFAULT NULL) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE TRIGGER sealed AFTER INSERT OR UPDATE OR DELETE ON %s FOR EACH ROW
        WHEN (current_setting(''facdesk.sealing'', true) = ''on'') EXECUTE FUNCTION note_changed_row(%s)',
        name, quote_literal(hashed_column));
END $$;

CALL seal_table('settings');
CALL seal_table('users');
CALL seal_table('api_tokens');
CALL seal_table('reinsurers');
CALL seal_table('contacts');
CALL seal_table('library_versions', 'body');
CALL seal_table('lives');
CALL seal_table('case_numbers');
CALL seal_table('cases');
CALL seal_table('submissions');
CALL seal_table('replies');
CALL seal_table('letters', 'data');
CALL seal_table('worksheets', 'body');
CALL seal_table('decisions');
CALL seal_table('cessions');
CALL seal_table('reviews');
CALL seal_table('notices');
CALL seal_table('notes');
CALL seal_table('policies');
CALL seal_table('policy_cessions');
CALL seal_table('activity');
CALL seal_table('closed_months', 'report');
CALL seal_table('studies');

-- v1.0.0 may run on for a minute after the upgrade. It seals nothing, so its changes would look like tampering.
CREATE FUNCTION refuse_first_release() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'the database has been upgraded, so this version of Facdesk can change nothing';
END $$;
CREATE TRIGGER no_first_release BEFORE INSERT ON trail FOR EACH STATEMENT
    WHEN (current_setting('application_name') = 'facdesk schema 5') EXECUTE FUNCTION refuse_first_release();
