package app_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/internal/trail"
)

const asOwner = `ALTER TABLE trail DISABLE TRIGGER permanent; ALTER TABLE checkpoints DISABLE TRIGGER permanent;
	ALTER TABLE library_versions DISABLE TRIGGER approved_is_permanent; ALTER TABLE trail_rows DISABLE TRIGGER permanent;
	ALTER TABLE trail_private DROP CONSTRAINT trail_private_seq_fkey;`

// rehash mends every hash and the head after a change, as a careful forger would.
const rehash = `DO $$ DECLARE link record; last bytea := decode(repeat('00', 32), 'hex'); BEGIN
	FOR link IN SELECT * FROM trail ORDER BY seq LOOP
		UPDATE trail SET previous = last, hash = sha256(int8send(link.seq) || last || link.body)
			WHERE seq = link.seq RETURNING hash INTO last;
		UPDATE trail_head SET seq = link.seq, hash = last;
	END LOOP; END $$;`

const reword = `UPDATE trail SET body = convert_to(replace(convert_from(body, 'UTF8'), 'Added a user', 'Added nobody'), 'UTF8')
	WHERE seq = 3;`

// cutTail removes the checkpoint, with its entry and that of its key.
const cutTail = `DELETE FROM checkpoints; DELETE FROM trail WHERE seq > (SELECT seq - 2 FROM trail_head);`

func signing(t *testing.T) (testdesk.Case, trail.Checkpoint) {
	d := testdesk.New(t)
	d.SignWith(trail.KeyFile(filepath.Join(t.TempDir(), "signing.key")))
	c := d.Offered("Sam Sample").InForce()
	signed, err := d.MakeCheckpoint(t.Context(), d.Audrey)
	require.NoError(t, err)
	checkpoint, err := trail.ReadCheckpoint(signed.File())
	require.NoError(t, err)
	_, err = d.VerifyTrail(t.Context(), d.Audrey, checkpoint)
	require.NoError(t, err)
	return c, checkpoint
}

func TestVerifyingCatchesTheDatabasesOwner(t *testing.T) {
	const swap = `UPDATE trail SET seq = -seq WHERE seq IN (20, 21); UPDATE trail SET seq = 41 + seq WHERE seq < 0`
	for sql, want := range map[string]string{
		reword:                             "entry 3: its content does not match its hash",
		`DELETE FROM trail WHERE seq = 20`: "entry 20: it is missing",
		swap:                               "entry 20: it does not follow",
		`UPDATE replies SET rating = '{"percent": 125}' WHERE reinsurer = 'elm'`: "in case FAC-2026-0001, " +
			"the row of replies with case_id 1, reinsurer elm, number 1 has been altered in rating",
		`UPDATE lives SET name = 'Other', birth = '1990-01-01'`: "the row of lives with id 1 has been altered in name and birth",
		`UPDATE policy_cessions SET reference = 'X'`:            "in case FAC-2026-0001, the row of policy_cessions",
		`TRUNCATE cases CASCADE`:                                "the row of cases with id 1 is gone",
		`DROP TRIGGER sealed ON users`:                          "the table users is gone, or has lost the trigger",
		`DROP TABLE contacts`:                                   "the table contacts is gone",
		`UPDATE trail_private SET text = '[]' WHERE seq = 3`:    "entry 3: its private text does not match",
		`DELETE FROM trail_private WHERE seq = 3`:               "entry 3: its private text is gone",
		`UPDATE trail SET actor = 99 WHERE seq = 20`:            "entry 20: the columns that it is found by do not match it in actor",
	} {
		c, _ := signing(t)
		testdb.Exec(t, c.URL, asOwner+sql)
		for range 2 { // since nothing is repaired
			_, err := c.VerifyTrail(t.Context(), c.Audrey)
			assert.ErrorContains(t, err, want)
		}
	}
}

func TestOnlyACheckpointKeptElsewhereShowsARewrite(t *testing.T) {
	for sql, want := range map[string]string{
		cutTail + rehash:          "a checkpoint shows that the chain ran to",
		cutTail + reword + rehash: "a checkpoint shows that the chain ran to",
	} {
		c, elsewhere := signing(t)
		testdb.Exec(t, c.URL, asOwner+sql)
		_, err := c.VerifyTrail(t.Context(), c.Audrey)
		require.NoError(t, err)
		_, err = c.VerifyTrail(t.Context(), c.Audrey, elsewhere)
		assert.ErrorContains(t, err, want)

		_, err = c.MakeCheckpoint(t.Context(), c.Audrey)
		require.NoError(t, err)
		require.NoError(t, c.AddNote(t.Context(), c.Uma, c.At(), "The chain is as long again"))
		c.Pass(day)
		_, err = c.VerifyTrail(t.Context(), c.Audrey, elsewhere)
		assert.ErrorContains(t, err, "it or an earlier entry has been rewritten")
	}
}

func TestALaterCommandDoesNotCoverUpAChange(t *testing.T) {
	c, _ := signing(t)
	testdb.Exec(t, c.URL, `UPDATE cases SET agent = 'Another'`)
	require.NoError(t, c.AddNote(t.Context(), c.Uma, c.At(), "Nothing to see"))
	_, err := c.VerifyTrail(t.Context(), c.Audrey)
	assert.Regexp(t, `the row of cases with id 1 has been altered in agent, as the command of entry \d+ found`, err)

	require.NoError(t, c.Lapsed().EraseLife(t.Context(), c.Maria, 1))
	_, err = c.VerifyTrail(t.Context(), c.Audrey)
	assert.ErrorContains(t, err, "has been altered in agent", "nor does an erasure")
}

func TestAChangeThatIsUndoneAfterACommandStillShows(t *testing.T) {
	c, _ := signing(t)
	testdb.Exec(t, c.URL, `UPDATE cessions SET ceded = ceded + 1`)
	require.NoError(t, c.AddNote(t.Context(), c.Uma, c.At(), "Nothing to see"))
	testdb.Exec(t, c.URL, `UPDATE cessions SET ceded = ceded - 1`)
	_, err := c.VerifyTrail(t.Context(), c.Audrey)
	assert.ErrorContains(t, err, "was changed outside the desk between entries")
}

func TestAChangeWithNoEntryOfItsOwnIsSealedToo(t *testing.T) {
	d := testdesk.New(t)
	for range 2 {
		require.NoError(t, d.WantDigest(t.Context(), d.Uma, false))
	}
	assert.Equal(t, 1, testdb.Count(t, d.URL, "trail WHERE kind = 'records.updated'"))
	requireSound(t, d)
}

func TestCheckpointsDailyAndAcrossARotation(t *testing.T) {
	c, first := signing(t)
	ctx := t.Context()
	count := func() int {
		require.NoError(t, c.RunMaintenance(ctx))
		stored, err := c.Checkpoints(ctx, c.Audrey)
		require.NoError(t, err)
		return len(stored)
	}
	assert.Equal(t, 1, count())
	c.Pass(day)
	assert.Equal(t, 2, count())

	rotated, err := c.RotateKey(ctx, app.Operator("test"), false)
	require.NoError(t, err)
	second, err := c.MakeCheckpoint(ctx, c.Audrey)
	require.NoError(t, err)
	assert.Equal(t, rotated, second.Key)
	assert.NotEqual(t, first.Key, second.Key)

	c.SignWith("")
	_, err = c.VerifyTrail(ctx, c.Audrey, first, second)
	require.NoError(t, err, "verifying needs no private key")
	first.Seq--
	_, err = trail.ReadCheckpoint(first.File())
	assert.ErrorContains(t, err, "signature")
}

func TestADamagedTrailIsNotSigned(t *testing.T) {
	c, checkpoint := signing(t)
	require.NoError(t, c.AddNote(t.Context(), c.Uma, c.At(), "A note"))
	testdb.Exec(t, c.URL, asOwner+fmt.Sprintf(`UPDATE trail SET body = body || ' ' WHERE seq > %d`, checkpoint.Seq))
	_, err := c.MakeCheckpoint(t.Context(), c.Audrey)
	assert.ErrorContains(t, err, fmt.Sprint("damaged at entry ", checkpoint.Seq+1))
}
