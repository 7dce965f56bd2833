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
	ALTER TABLE library_versions DISABLE TRIGGER approved_is_permanent; ALTER TABLE trail_private DROP CONSTRAINT trail_private_seq_fkey;`

// rehash mends every hash and the head after a change, as a careful forger would.
const rehash = `DELETE FROM checkpoints; DO $$ DECLARE link record; last bytea := decode(repeat('00', 32), 'hex'); BEGIN
	FOR link IN SELECT * FROM trail ORDER BY seq LOOP
		UPDATE trail SET previous = last, hash = sha256(int8send(link.seq) || last || link.body) WHERE seq = link.seq RETURNING hash INTO last;
		UPDATE trail_head SET seq = link.seq, hash = last;
	END LOOP; END $$;`

const reword = `UPDATE trail SET body = convert_to(replace(convert_from(body, 'UTF8'), 'Added a user', 'Added nobody'), 'UTF8') WHERE seq = 3;`

func signing(t *testing.T) (testdesk.Case, trail.Checkpoint) {
	d := testdesk.New(t)
	d.SignWith(trail.KeyFile(filepath.Join(t.TempDir(), "signing.key")))
	c := d.Offered("Sam Sample").InForce()
	signed, err := d.MakeCheckpoint(t.Context(), d.Audrey)
	require.NoError(t, err)
	kept, err := trail.ReadCheckpoint(signed.File())
	require.NoError(t, err)
	_, err = d.VerifyTrail(t.Context(), d.Audrey, kept)
	require.NoError(t, err)
	return c, kept
}

func TestVerifyingCatchesTheDatabasesOwner(t *testing.T) {
	for name, c := range map[string]struct {
		sql, want       string
		needsCheckpoint bool
	}{
		"edit an entry":    {reword, "entry 3: its content does not match its hash", false},
		"delete one":       {`DELETE FROM trail WHERE seq = 20`, "entry 20: it is missing", false},
		"swap two":         {`UPDATE trail SET seq = -seq WHERE seq IN (20, 21); UPDATE trail SET seq = 41 + seq WHERE seq < 0`, "entry 20: it does not follow", false},
		"cut the tail":     {`DELETE FROM trail WHERE seq > (SELECT seq - 2 FROM trail_head);` + rehash, "a checkpoint shows that the chain ran to", true},
		"rewrite it all":   {reword + rehash, "it or an earlier entry has been rewritten", true},
		"change an offer":  {`UPDATE replies SET rating = '{"percent": 125}' WHERE reinsurer = 'elm'`, "FAC-2026-0001 is not as this entry left it", false},
		"change a cession": {`UPDATE cessions SET ceded = ceded + 1`, "FAC-2026-0001 is not as this entry left it", false},
		"free retention":   {`UPDATE cases SET held = 0`, "the retention held by FAC-2026-0001", false},
		"remove a case":    {`TRUNCATE cases CASCADE`, "FAC-2026-0001 is gone", false},
		"grant a role":     {`UPDATE users SET roles = '{underwriter,actuary}' WHERE name = 'Uma'`, "user/2 is not as", false},
		"drop a control":   {`UPDATE settings SET override_approval = false`, "settings is not as", false},
		"redate a treaty":  {`UPDATE library_versions SET effective = '2021-01-01' WHERE key = 'elm'`, "version 1 of treaty elm is not as", false},
		"reword a name":    {`UPDATE trail_private SET text = '[]' WHERE seq = 3`, "entry 3: its private text does not match", false},
		"hide a name":      {`DELETE FROM trail_private WHERE seq = 3`, "entry 3: its private text is gone", false},
		"hide an entry":    {`UPDATE trail SET actor = 99 WHERE seq = 20`, "entry 20: the columns", false},
	} {
		t.Run(name, func(t *testing.T) {
			d, kept := signing(t)
			testdb.Exec(t, d.URL, asOwner+c.sql)
			_, err := d.VerifyTrail(t.Context(), d.Audrey)
			assert.Equal(t, c.needsCheckpoint, err == nil, "without the checkpoint: %v", err)
			for range 2 { // since nothing is repaired
				_, err = d.VerifyTrail(t.Context(), d.Audrey, kept)
				assert.ErrorContains(t, err, c.want)
			}
		})
	}
}

func TestALaterCommandDoesNotCoverUpAChange(t *testing.T) {
	c, _ := signing(t)
	testdb.Exec(t, c.URL, `UPDATE cessions SET ceded = ceded + 1`)
	require.NoError(t, c.AddNote(t.Context(), c.Uma, c.At(), "Nothing to see"))
	_, err := c.VerifyTrail(t.Context(), c.Audrey)
	assert.ErrorContains(t, err, "was changed outside the desk between entries")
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
	c, kept := signing(t)
	require.NoError(t, c.AddNote(t.Context(), c.Uma, c.At(), "A note"))
	testdb.Exec(t, c.URL, asOwner+fmt.Sprintf(`UPDATE trail SET body = body || ' ' WHERE seq > %d`, kept.Seq))
	_, err := c.MakeCheckpoint(t.Context(), c.Audrey)
	assert.ErrorContains(t, err, fmt.Sprint("damaged at entry ", kept.Seq+1))
}
