package desk

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/prose"
)

// Flag is a reason for an actuary to look at a decision.
type Flag string

// The flags.
const (
	FlagOverride     Flag = "override"
	FlagFallback     Flag = "fallback_goal"
	FlagReduced      Flag = "reduced_commission"
	FlagActualRating Flag = "changed_actual_rating"
	FlagClass        Flag = "unconfirmed_class"
	FlagSample       Flag = "routine_sample"
)

// Flags lists them all.
var Flags = []Flag{FlagOverride, FlagFallback, FlagReduced, FlagActualRating, FlagClass, FlagSample}

// sampleOneIn ordinary decisions are reviewed.
const sampleOneIn = 10

func (c *Case) reviewFlags(act Act, record *DecisionRecord) []Flag {
	flags := []Flag{}
	add := func(flag Flag, applies bool) {
		if applies {
			flags = append(flags, flag)
		}
	}
	add(FlagOverride, record.Override)
	goal := record.Choice.Goal
	meetsOnlyALaterGoal := goal != nil && *goal > 0
	add(FlagFallback, meetsOnlyALaterGoal || goal == nil && !record.Override)
	add(FlagReduced, record.Choice.ReducedCommission)
	add(FlagActualRating, c.ActualRating != nil)
	add(FlagClass, record.ClassWarning != "" && !record.ClassConfirmed)
	// The microsecond of deciding picks the sample, so that nobody can know beforehand.
	hash := sha256.Sum256(fmt.Append(nil, c.Ref, act.At.UnixMicro()))
	drawn := binary.BigEndian.Uint16(hash[:])%sampleOneIn == 0
	add(FlagSample, len(flags) == 0 && drawn)
	return flags
}

// FlagNames lists flags in words.
func FlagNames(flags []Flag) string {
	names := make([]string, len(flags))
	for i, flag := range flags {
		names[i] = strings.ToLower(prose.Words(flag))
	}
	return prose.Join(names)
}

// FlagNames lists the decision's flags in words.
func (d *Decision) FlagNames() string { return FlagNames(d.Flags) }
