-- A case's main impairment is coded, and its other cover may be known to be none.

ALTER TABLE cases
    ADD COLUMN impairment_code text    NOT NULL DEFAULT '',
    ADD COLUMN no_other_cover  boolean NOT NULL DEFAULT false;
COMMENT ON COLUMN cases.impairment_code IS 'From the library''s list of impairments, or empty. It is health data.';
COMMENT ON COLUMN cases.no_other_cover IS 'Someone has said that there is none. Without it, an other_cover of 0 is not known.';
