package testdesk

import (
	"runtime"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/study"
)

// LongStudy is the largest grid with the most variations, which is still running when a test looks at it. It holds
// the test to two cores, since many would finish it too soon.
func (d *Desk) LongStudy() study.Inputs {
	cores := runtime.GOMAXPROCS(2)
	d.t.Cleanup(func() { runtime.GOMAXPROCS(cores) })
	source := study.SourceFrom(SampleLibrary(d.t), civil.Of(d.Now()))
	in, ok := study.FromLibrary(study.KindMethods, source, "whole-life").(*study.Methods)
	require.True(d.t, ok)
	steps := func(from, step float64, count int) (s pricing.Series) {
		for i := range count {
			s = append(s, from+step*float64(i))
		}
		return s
	}
	in.Ages = steps(21, 1, 50)
	in.Ratings = steps(150, 25, 10)
	in.Faces = steps(500_000, 500_000, 10)
	in.OfferShifts = steps(-4, 1, 8)
	return in
}
