-- Replies: two more kinds, diary dates, and what is not priced

ALTER TABLE replies
    DROP CONSTRAINT replies_kind_check,
    ADD CONSTRAINT known_kind CHECK (kind IN ('offer', 'decline', 'postpone', 'requirements', 'no_capacity')),
    ADD postpone_until    date,
    ADD reconsider_months integer NOT NULL DEFAULT 0,
    ADD reconsider_on     date,
    ADD conditions        text[]  NOT NULL DEFAULT '{}',
    ADD exclusions        text[]  NOT NULL DEFAULT '{}',
    ADD followed_up_at    timestamptz,
    -- The words of a reply that is already stored were read by an earlier reader.
    ADD reading           text    NOT NULL DEFAULT 'unchecked' CHECK (reading IN ('', 'unchecked', 'differs', 'not_final'));
ALTER TABLE replies ALTER reading SET DEFAULT '';
COMMENT ON COLUMN replies.number IS 'From 1, and the highest counts. One that was filed after a later reply had come in counts down from -1.';

ALTER TABLE submissions ADD changed_at timestamptz;

-- A decision that took effect with no reinsurer stays in the review queue after its case is closed.

ALTER TABLE decisions ADD kept_in_full boolean NOT NULL DEFAULT false;
UPDATE decisions d SET kept_in_full = true FROM cases c
    WHERE c.id = d.case_id AND NOT EXISTS (SELECT FROM cessions x WHERE (x.case_id, x.decision) = (d.case_id, d.number))
    AND (NOT d.override OR d.approved_at IS NOT NULL OR EXISTS (
        SELECT FROM trail t WHERE t.case_ref = c.ref AND t.case_ref <> '' AND t.kind = 'case.decided' AND t.at = d.decided_at
            AND convert_from(t.body, 'UTF8')::json -> 'record' -> 'needs_approval' IS NULL));
UPDATE decisions SET review = 'unreviewed' WHERE kept_in_full AND review = '' AND flags <> '{}';

-- A correction that keeps no more than the policy did takes that policy's place in the order of the life's retention.

ALTER TABLE decisions ADD kept_since timestamptz;

-- The queue, and breaches of retention

ALTER TABLE cases
    ADD breaches         jsonb   NOT NULL DEFAULT '[]',
    ADD diary_cleared_at timestamptz,
    ADD risk_changed_at  timestamptz,
    -- The decision that is in force while the case is reopened to correct it, or 0.
    ADD correcting       integer NOT NULL DEFAULT 0,
    -- These two follow from the case, like the other columns for lists.
    ADD steps            text[]  NOT NULL DEFAULT '{}',
    ADD diary            date,
    -- The server looks again at each case that has this set, under today's rules.
    ADD recheck          boolean NOT NULL DEFAULT false;

-- Until it has, the steps are those that the state alone gives.
UPDATE cases SET recheck = true, steps = ARRAY [CASE
        WHEN state = 'draft' THEN 'shop'
        WHEN state = 'shopped' AND waiting > 0 THEN 'await_reply'
        WHEN state = 'shopped' AND offers > 0 THEN 'decide'
        WHEN state = 'shopped' THEN 'shop_or_close'
        WHEN state = 'awaiting_approval' THEN 'approve'
        WHEN state = 'decided' THEN 'accept'
        ELSE 'put_in_force' END]
    WHERE state IN ('draft', 'shopped', 'awaiting_approval', 'decided', 'accepted', 'kept_in_full');
UPDATE cases c SET recheck = true WHERE NOT recheck AND (
    queries > 0
    OR state = 'postponed'
    OR state = 'expired' AND EXISTS (SELECT FROM replies r WHERE r.case_id = c.id AND r.expires > current_date - 30)
    OR held > 0 AND (
        EXISTS (SELECT FROM cases other WHERE other.life_id = c.life_id AND other.id <> c.id AND other.held > 0)
        OR EXISTS (SELECT FROM holdings h WHERE h.life_id = c.life_id AND h.ended IS NULL)
        OR EXISTS (SELECT FROM trail t WHERE t.case_ref = c.ref AND t.case_ref <> '' AND t.kind IN ('life.corrected', 'life.merged'))));

-- A name, date of birth or reference that was corrected has yet to reach the reinsurer's bordereau.
UPDATE cases c SET recheck = true FROM lives l
    WHERE l.id = c.life_id AND l.birth IS NOT NULL AND NOT c.recheck AND c.state IN ('in_force', 'lapsed', 'claimed') AND EXISTS (
        SELECT FROM decisions d JOIN cessions x ON (x.case_id, x.decision) = (d.case_id, d.number), LATERAL (
            SELECT identity FROM activity a WHERE a.case_id = c.id AND a.kind IN ('ceded', 'corrected') AND a.reinsurer = x.reinsurer
            ORDER BY a.id DESC LIMIT 1) AS told
        WHERE d.case_id = c.id AND (identity ->> 'name', (identity ->> 'birth')::date, identity ->> 'policy', identity ->> 'reference')
            IS DISTINCT FROM (l.name, l.birth, c.policy_number, x.reference));

-- A policy in force may rest on an offer whose words, if they were more than a bare rating, were misread.
UPDATE cases c SET recheck = true WHERE NOT recheck AND state = 'in_force' AND EXISTS (
    SELECT FROM cessions x JOIN replies r USING (case_id, reinsurer) WHERE x.case_id = c.id AND r.words !~* '^((t|table) ?)?[0-9]*%?$');

CREATE INDEX cases_with_steps ON cases (deadline, id) INCLUDE (underwriter_id, steps) WHERE steps <> '{}';
CREATE INDEX ON cases (diary) WHERE diary IS NOT NULL;
CREATE INDEX ON cases (id) WHERE recheck;

-- The dashboard counts the cessions that stand.
CREATE INDEX ON activity (kind, until_month) INCLUDE (month, reinsurer) WHERE until_month > month AND kind IN ('ceded', 'corrected');

-- A reply that is corrected to another kind stops counting as the first.

ALTER TABLE activity
    ADD struck_month integer,
    DROP CONSTRAINT kept_and_ceded_are_the_face,
    ADD CONSTRAINT kept_and_ceded_are_the_face CHECK (kind NOT IN ('placed', 'placed_again', 'reversed') OR kept + ceded = face);
COMMENT ON COLUMN activity.struck_month IS 'When the row was found to be booked in error. It counts only in periods that end earlier.';
CREATE INDEX ON activity (struck_month) WHERE struck_month IS NOT NULL;

-- A password link may have gone to an address that has been corrected since. No link lasts more than 72 hours.

DELETE FROM links l WHERE EXISTS (
    SELECT FROM trail t JOIN trail_private p USING (seq)
    WHERE t.kind = 'user.changed' AND t.at > l.expires_at - interval '72 hours' AND CASE WHEN t.kind = 'user.changed' THEN
        (convert_from(t.body, 'UTF8')::json ->> 'user')::bigint = l.user_id
        AND convert_from(p.text, 'UTF8')::jsonb @> '[{"field": "Email"}]' END);

-- Letter case does not make another number. These are not unique, since numbers already stored both ways are kept.

CREATE INDEX ON cases (lower(application)) WHERE application <> '';

-- A program that is an administrator may hold a token, whose one power is to disable a leaver.

ALTER TABLE api_tokens
    DROP CONSTRAINT api_tokens_role_check,
    ADD CONSTRAINT api_tokens_role_check CHECK (role IN ('underwriter', 'actuary', 'manager', 'auditor', 'administrator'));
