package demo

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/billcheck"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/read/casefile"
)

func showsLifeAfterIssue(t *testing.T, a *app.App) {
	ctx := t.Context()
	anyone := app.Operator("test")
	kinds := map[inforce.Kind]bool{}
	for id := int64(1); ; id++ {
		r, err := a.Policy(ctx, anyone, id)
		if errors.Is(err, app.ErrNotFound) {
			break
		}
		require.NoError(t, err)
		for _, e := range r.Events {
			kinds[e.Kind] = true
		}
		for _, line := range r.Lines {
			kinds[line.Kind] = true
		}
	}
	for _, kind := range append(inforce.LineKinds, inforce.Reversal) {
		assert.True(t, kinds[kind], kind)
	}
	concerns, err := a.PolicyConcerns(ctx, anyone)
	require.NoError(t, err)
	assert.Zero(t, concerns, "every line has a price, and every death is on record")
	claims, err := a.OpenClaims(ctx, anyone)
	require.NoError(t, err)
	assert.Len(t, claims, 1)
	_, due, err := a.ToReconsider(ctx, anyone, 0, 1)
	require.NoError(t, err)
	assert.Positive(t, due)
	extracts, err := a.Extracts(ctx, anyone)
	require.NoError(t, err)
	require.Len(t, extracts, 1)
	assert.Equal(t, 2, extracts[0].Counts.Events)

	act, err := a.CurrentAct(ctx)
	require.NoError(t, err)
	data, err := a.SampleBill(ctx, anyone)
	require.NoError(t, err)
	file, err := casefile.OpenBill(ctx, data)
	require.NoError(t, err)
	bill, err := file.Read(ctx, act, casefile.BillOptions{Columns: file.Recognised()})
	require.NoError(t, err)
	result, err := a.CheckBill(ctx, anyone, bill, billcheck.Options{ToleranceCents: billcheck.UsualToleranceCents})
	require.NoError(t, err)
	var causes []billcheck.Code
	for _, finding := range result.Findings {
		for _, cause := range finding.Causes {
			causes = append(causes, cause.Code)
		}
	}
	assert.Subset(t, causes, []billcheck.Code{billcheck.IssueRating, billcheck.FlatExtraRanOn, billcheck.WrongClass, billcheck.NeverSetUp})
	assert.Len(t, result.Findings, 4, "%+v", result.Findings)
}
