package app_test

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func runStudy(t *testing.T, d *testdesk.Desk, actor app.Actor, kind study.Kind) int64 {
	source := study.SourceOn(allVersionsOf(t, d), civil.Of(d.Now()))
	id, err := d.RunStudy(t.Context(), actor, study.FromLibrary(kind, source, ""), time.Hour)
	require.NoError(t, err)
	return id
}

func TestASavedStudyIsPermanentAndInTheTrail(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	once := d.Akira
	once.Request = "one form"
	saved := runStudy(t, d, once, study.KindMethods)
	assert.Equal(t, saved, runStudy(t, d, once, study.KindMethods), "a form sent twice runs once")
	unsaved := runStudy(t, d, d.Akira, study.KindCharges)

	require.ErrorAs(t, d.SaveStudy(ctx, d.Maria, saved, "Hers"), new(app.Forbidden))
	require.ErrorContains(t, d.SaveStudy(ctx, d.Akira, saved, " "), "name: is required")
	require.NoError(t, d.SaveStudy(ctx, d.Akira, saved, "Term"))
	require.ErrorContains(t, d.SaveStudy(ctx, d.Akira, saved, "Again"), "saved already")
	seen, err := d.Studies(ctx, d.Audrey)
	require.NoError(t, err)
	require.Len(t, seen, 1, "others' unsaved runs are not listed")

	conn, err := pgx.Connect(ctx, d.URL)
	require.NoError(t, err)
	defer conn.Close(ctx)
	var body, result []byte
	const query = `SELECT body, result FROM trail, studies WHERE trail.kind = 'study.saved' AND id = $1`
	require.NoError(t, conn.QueryRow(ctx, query, saved).Scan(&body, &result))
	var entry struct{ Record study.Record }
	require.NoError(t, json.Unmarshal(body, &entry))
	assert.Equal(t, checksum.SHA256(result), entry.Record.ResultHash)
	assert.Contains(t, entry.Record.Versions, allVersionsOf(t, d).Of(library.KindTreaty, "elm")[0].Ref)
	for _, sql := range []string{`UPDATE studies SET headline = ''`, `DELETE FROM studies`, `TRUNCATE studies`} {
		_, err = conn.Exec(ctx, sql)
		require.ErrorContains(t, err, "the record is permanent", sql)
	}

	_, err = d.DraftPolicyFromStudy(ctx, d.Akira, unsaved, placement.Compromise)
	require.ErrorContains(t, err, "Only a saved study of methods")
	_, err = d.DraftPolicyFromStudy(ctx, d.Akira, saved, placement.Compromise)
	require.NoError(t, err)
	assert.Empty(t, allVersionsOf(t, d).Drafts(), "the policy has these terms already")

	d.Pass(8 * 24 * time.Hour)
	runStudy(t, d, d.Akira, study.KindCharges)
	_, err = d.Study(ctx, d.Akira, unsaved)
	require.ErrorIs(t, err, app.ErrNotFound)
	_, err = d.Study(ctx, d.Akira, saved)
	assert.NoError(t, err)
}

func TestRunsAreLimitedAndAnyInstanceCanCancelOne(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	other, err := app.Open(ctx, d.URL, d.Now)
	require.NoError(t, err)
	first, err := d.RunStudy(ctx, d.Akira, d.LongStudy(), 0)
	require.NoError(t, err)
	second, err := other.RunStudy(ctx, d.Akira, d.LongStudy(), 0)
	require.NoError(t, err)
	_, err = d.RunStudy(ctx, d.Akira, d.LongStudy(), 0)
	require.ErrorContains(t, err, "2 studies are running already")

	require.NoError(t, other.CancelStudy(ctx, d.Akira, first))
	other.Close()
	d.Pass(2 * time.Minute)
	for id, want := range map[int64]study.State{first: study.Cancelled, second: study.Failed} {
		s, err := d.Study(ctx, d.Akira, id)
		require.NoError(t, err)
		assert.Equal(t, want, s.State, s.Headline)
		require.ErrorContains(t, d.SaveStudy(ctx, d.Akira, id, "Half"), "nothing to save")
	}
	runStudy(t, d, d.Akira, study.KindCharges)
}

func TestVerifyingCatchesAChangedStudy(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	require.NoError(t, d.SaveStudy(ctx, d.Akira, runStudy(t, d, d.Akira, study.KindCharges), "Charges"))
	_, err := d.VerifyTrail(ctx, d.Audrey)
	require.NoError(t, err)
	conn, err := pgx.Connect(ctx, d.URL)
	require.NoError(t, err)
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, `ALTER TABLE studies DISABLE TRIGGER saved_is_permanent; UPDATE studies SET result = result || ' '`)
	require.NoError(t, err)
	_, err = d.VerifyTrail(ctx, d.Audrey)
	require.ErrorContains(t, err, "the row of studies with id 1 has been altered in result")
}
