package app_test

import (
	"fmt"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// atOnce releases commands together, and counts those that worked.
func atOnce(commands ...func() error) (worked int, failures []error) {
	var all sync.WaitGroup
	start, results := make(chan struct{}), make([]error, len(commands))
	for i, command := range commands {
		all.Go(func() { <-start; results[i] = command() })
	}
	close(start)
	all.Wait()
	for _, err := range results {
		if err != nil {
			failures = append(failures, err)
		}
	}
	return len(commands) - len(failures), failures
}

func deciding(t *testing.T, c testdesk.Case, by app.Actor) func() error {
	file := c.View()
	return func() error {
		return c.Decide(t.Context(), by, app.CaseRevision{Ref: c.Ref, Seen: file.Revision}, desk.Choice{Worksheet: file.Live.Hash()})
	}
}

func TestTwoPeopleDecidingAtOnceMakeOneDecision(t *testing.T) {
	d := testdesk.New(t)
	for round := range 10 {
		c := d.Offered(fmt.Sprint("Life ", round))
		worked, failures := atOnce(deciding(t, c, d.Uma), deciding(t, c, d.Ulrich))
		require.Equal(t, 1, worked)
		require.Len(t, c.View().Decisions, 1)
		assert.ErrorContains(t, failures[0], c.View().Decision().DecidedBy.Name+" has already decided")
	}
}

func TestTwoCasesOnOneLifeNeverExceedItsRetention(t *testing.T) {
	d := testdesk.New(t)
	for round := range 10 {
		first, second := keeping(d, fmt.Sprint("Life ", round)), keeping(d, fmt.Sprint("Life ", round))
		worked, failures := atOnce(deciding(t, first, d.Uma), deciding(t, second, d.Ulrich))
		require.Equal(t, 1, worked)
		require.ErrorContains(t, failures[0], "what is kept on this life, has changed")
		assert.EqualValues(t, 1_000_000, first.View().Retained()+second.View().Retained())
	}
}

func TestEightWritersLeaveOneChain(t *testing.T) {
	d := testdesk.New(t)
	var writers []func() error
	for writer := range 8 {
		c := d.Open(testdesk.Application(fmt.Sprint("Life ", writer), 1_000_000))
		writers = append(writers, func() error {
			for note := range 40 {
				if err := d.AddNote(t.Context(), d.Uma, c.At(), fmt.Sprint("Note ", note)); err != nil {
					return err
				}
			}
			return nil
		})
	}
	before, err := d.VerifyTrail(t.Context(), d.Audrey)
	require.NoError(t, err)
	_, failures := atOnce(writers...)
	require.Empty(t, failures)
	after, err := d.VerifyTrail(t.Context(), d.Audrey)
	require.NoError(t, err)
	assert.EqualValues(t, 8*40, after.Seq-before.Seq)
}

func TestARequestSentTwiceAtOnceIsDoneOnce(t *testing.T) {
	d := testdesk.New(t)
	uma := d.Uma
	refs := make([]desk.Ref, 2)
	uma.Request = "the same form"
	open := func(i int) func() error {
		return func() (err error) {
			refs[i], err = d.OpenCase(t.Context(), uma, testdesk.Application("Sam Sample", 1_000_000))
			return err
		}
	}
	_, failures := atOnce(open(0), open(1))
	require.Empty(t, failures)
	assert.Equal(t, []desk.Ref{"FAC-2026-0001", "FAC-2026-0001"}, refs)
}

func TestAStaleEditSaysWhoChangedWhat(t *testing.T) {
	c := testdesk.New(t).Offered("Sam Sample")
	old := c.View()
	at := app.CaseRevision{Ref: c.Ref, Seen: old.Revision}
	c.Reply("elm", "T6")
	require.NoError(t, c.RecordReply(t.Context(), c.Ulrich, at, c.Answer("alder", "T3")), "another reinsurer's reply is no conflict")

	var stale *app.Stale
	require.ErrorAs(t, c.RecordReply(t.Context(), c.Ulrich, at, c.Answer("elm", "T5")), &stale)
	assert.Equal(t, "Uma", stale.Since[0].Who)
	assert.Equal(t, "Table 6 (250%)", stale.Since[0].Changes[0].After)
	assert.ErrorAs(t, c.Decide(t.Context(), c.Ulrich, at, desk.Choice{Worksheet: old.Live.Hash()}), &stale)
}
