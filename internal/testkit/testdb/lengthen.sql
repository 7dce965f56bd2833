CREATE TEMP TABLE model AS
    SELECT t.*, salt, text, regexp_replace(convert_from(body, 'UTF8'), ',"(found|facts)":"\w+"', '', 'g') AS json
    FROM trail t LEFT JOIN trail_private USING (seq) WHERE kind LIKE current_setting('facdesk.kinds')
        AND case_ref <> '' AND (text IS NOT NULL OR position('"seal":' IN body) = 0); -- a copy of an erased entry would be damage

DO $$
DECLARE
    total    bigint := current_setting('facdesk.entries');
    m        record;
    n        bigint;
    previous bytea;
    hash     bytea;
    body     bytea;
BEGIN
    SELECT h.seq, h.hash INTO n, hash FROM trail_head h;
    WHILE n < total LOOP
        FOR m IN SELECT * FROM model LOOP
            EXIT WHEN n >= total;
            n := n + 1;
            previous := hash;
            body := convert_to(replace(m.json, '"seq":' || m.seq || ',', '"seq":' || n || ','), 'UTF8');
            hash := sha256(int8send(n) || previous || body);
            INSERT INTO trail (seq, previous, hash, body, at, kind, actor, case_ref, life_id, reinsurer)
                VALUES (n, previous, hash, body, m.at, m.kind, m.actor, m.case_ref, m.life_id, m.reinsurer);
            IF m.text IS NOT NULL THEN
                INSERT INTO trail_private (seq, salt, text) VALUES (n, m.salt, m.text);
            END IF;
            IF m.json LIKE '%,"rows":"%' THEN
                INSERT INTO trail_rows (seq, part, changes) SELECT n, part, changes FROM trail_rows WHERE seq = m.seq;
            END IF;
        END LOOP;
    END LOOP;
    UPDATE trail_head SET (seq, hash) = (SELECT t.seq, t.hash FROM trail t WHERE t.seq = n);
END $$;
ANALYZE;
