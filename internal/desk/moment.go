package desk

import "time"

// mayFollow says whether a reply can have come in after some moment.
func mayFollow(act Act, receivedAt, moment time.Time) bool {
	if dayOnly(act, receivedAt) {
		return act.Settings.DateOf(receivedAt) >= act.Settings.DateOf(moment)
	}
	return !receivedAt.Before(moment)
}

// SameReceipt says whether two times can be those of one reply, where either may have been given as a day alone.
func SameReceipt(act Act, a, b time.Time) bool {
	// A time that was typed or exported has no fraction of a second, and one that the desk stamped has.
	exact := func(t time.Time) bool { return t.Nanosecond() == 0 && !dayOnly(act, t) }
	if exact(a) && exact(b) {
		return a.Equal(b)
	}
	return act.Settings.DateOf(a) == act.Settings.DateOf(b)
}

// dayOnly says that a past moment was given as a date alone, which reads as noon.
func dayOnly(act Act, moment time.Time) bool {
	local := moment.In(act.Settings.Zone())
	atNoon := local.Hour() == 12 && local.Minute() == 0 && local.Second() == 0 && local.Nanosecond() == 0
	return atNoon && !moment.Equal(act.At)
}
