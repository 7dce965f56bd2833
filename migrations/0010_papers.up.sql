-- A case's papers, and which of them went to which reinsurer

CREATE TABLE papers (
    case_id          bigint      NOT NULL REFERENCES cases,
    number           integer     NOT NULL,
    name             text        NOT NULL,
    bytes            bigint      NOT NULL,
    -- These two are empty once the paper has been erased.
    hash             text        NOT NULL,
    file             text        NOT NULL,
    added_by         bigint      NOT NULL REFERENCES users,
    added_at         timestamptz NOT NULL,
    withdrawn_at     timestamptz,
    withdrawn_reason text        NOT NULL,
    -- The same file is attached to a message that is a reply's letter.
    within_letter    boolean     NOT NULL,
    salt             uuid        NOT NULL DEFAULT gen_random_uuid(),
    PRIMARY KEY (case_id, number)
);

-- Chunks are stored before their case is locked. A reference to it would hold the case for as long as that takes.
CREATE TABLE paper_chunks (
    case_id bigint  NOT NULL,
    file    text    NOT NULL,
    number  integer NOT NULL,
    hash    text    NOT NULL,
    data    bytea   NOT NULL,
    PRIMARY KEY (case_id, file, number)
);

-- A paper's chunks wait here until the last has come in.
CREATE TABLE paper_uploads (
    case_id bigint      NOT NULL,
    file    text        NOT NULL,
    number  integer     NOT NULL,
    at      timestamptz NOT NULL,
    hash    text        NOT NULL,
    data    bytea       NOT NULL,
    PRIMARY KEY (case_id, file, number)
);

-- Scans and PDFs are compressed already.
ALTER TABLE paper_chunks ALTER data SET STORAGE EXTERNAL;
ALTER TABLE paper_uploads ALTER data SET STORAGE EXTERNAL;

CREATE TABLE paper_sendings (
    case_id   bigint  NOT NULL,
    paper     integer NOT NULL,
    reinsurer text    NOT NULL,
    -- Null if it was recorded by mistake.
    sent_on   date,
    PRIMARY KEY (case_id, paper, reinsurer),
    FOREIGN KEY (case_id, paper) REFERENCES papers,
    FOREIGN KEY (case_id, reinsurer) REFERENCES submissions
);

CALL seal_table('papers');
CALL seal_table('paper_chunks', 'data');
CALL seal_table('paper_sendings');
