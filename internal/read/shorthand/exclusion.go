package shorthand

const rider = `(?:(?:adb|wp|wop|wpd|waiver(?: of premiums?)?|accidental death(?: benefit)?|gio|gpo|ltc|tpd|ci|cic|critical illness|` +
	`chronic illness|income protection|disability(?: waiver)?|child(?: term)? rider)(?: (?:riders?|benefits?|cover))?|` +
	`(?:all |any |other )?(?:riders?|benefits))`

var (
	riderName    = phrase(rider)
	riderJoin    = phrase(`/|and|or|nor|,`)
	riderRefusal = phrase(`no|not|without|excluding|excl|exclude|decline(?: for| on)?|no offer (?:on|for)`, unable+` offer`)
	riderLink    = phrase(`(?:(?:is|are|:|at|rated|offered|would be|will be) ?)+`)
	riderVerdict = phrase(
		`decline|denied|excluded|refused|not (?:available|offered|approved|included|covered)|unavailable|n/a`,
		`postpone(?: \d+ (?:months|years))?`,
		`ok|approved|accepted|available|included|as applied(?: for)?|\d+(?:\.\d+)? (?:x|times)(?: standard)?|x \d+(?:\.\d+)?|double`,
	)
	riderTail = phrase(`available|offered`)
	forRider  = phrase(`(?:for|on)(?: the)?`)
	lifeOnly  = phrase(`(?:life|death benefit|base(?: plan| policy)?)(?: cover| coverage)? only`)
)

// takeRiders moves past a list of riders. It leaves one that has a verdict of its own, as in "no ADB, WP ok".
func (c *cursor) takeRiders(leaveJudged bool) bool {
	if !c.take(riderName) {
		return false
	}
	for {
		ahead := *c
		if !ahead.take(riderJoin) || !ahead.take(riderName) {
			return true
		}
		judged := ahead
		if leaveJudged && judged.takeRiderVerdict() {
			return true
		}
		*c = ahead
	}
}

func (c *cursor) takeRiderVerdict() bool {
	ahead := *c
	ahead.take(riderLink)
	if !ahead.take(riderVerdict) && !ahead.takeRiderRating() {
		return false
	}
	*c = ahead
	return true
}

func (c *cursor) takeRiderRating() bool {
	for _, find := range []func(cursor) *term{findFlatExtra, findOneRating, findTier} {
		if found := find(*c); found != nil {
			*c = found.end
			return true
		}
	}
	return false
}

func findRiderTerms(start cursor) *term {
	c := start
	if c.take(lifeOnly) {
		return exclusion(start, c)
	}
	if c.take(riderRefusal) && c.takeRiders(true) {
		c.take(riderTail)
		return exclusion(start, c)
	}
	c = start
	if c.takeRiders(false) && c.takeRiderVerdict() {
		return exclusion(start, c)
	}
	c = start
	if c.takeRiderRating() && c.take(forRider) && c.takeRiders(true) {
		return exclusion(start, c)
	}
	return nil
}

const maxExcludedWords = 5

var (
	exclusionAfter  = phrase(`exclusion(?: rider| clause| endorsement)?|(?:is |are |to be )?excluded|(?:is |are )?not covered`)
	exclusionBefore = phrase(`excluding|excludes?|excl|exclusion(?: rider)? (?:for|of|on|:)`,
		`no cover(?:age)? (?:for|in|during|(?:while|whilst)(?: in)?)`)
	exclusionTail = phrase(`applies|apply|to apply|will apply|required|needed`)
	notExcludable = phrase(`with|without|an?|the|to|or|but|no|not|for|of|if|is|we|as|at|on|in|by|\+|plus|\(|/|signed|remov\w+`,
		`waiv\w+|drop\w*|lift\w*|[a-z]+ (?:to|of)`)
	listJoin     = phrase(`and|/`)
	excludedJoin = phrase(`and|or|/|of|an?|the|\(`)
)

// findExclusion reads "aviation exclusion" and "excluding scuba diving".
func findExclusion(start cursor) *term {
	c := start
	if c.take(exclusionBefore) {
		subject := c
		for c.take(excludedJoin) && !c.atBreak() && !c.startsTermOrAside() || c.takeExcluded() {
		}
		c = c.to(c.trimmed(c.since(start)).to)
		if c.at <= subject.at {
			return nil
		}
		return exclusion(start, c)
	}
	if !c.holds(c.clause(), saysExcluded) {
		return nil
	}
	for c.at-start.at < maxExcludedWords && !c.sees(exclusionAfter) && (c.takeExcluded() || c.at > start.at && c.take(listJoin)) {
	}
	if c.at == start.at || !c.take(exclusionAfter) {
		return nil
	}
	found := exclusion(start, c)
	found.end.take(exclusionTail)
	return found
}

var saysExcluded = anywhere(`exclusion|excluded|not covered`)

func (c *cursor) takeExcluded() bool {
	if c.atBreak() || c.sees(notExcludable) || c.sees(listJoin) || c.sees(filler) || c.startsTermOrAside() {
		return false
	}
	c.at++
	return true
}

// startsTermOrAside leaves out the finders that would look for an exclusion in turn.
func (c cursor) startsTermOrAside() bool {
	finders := []func(cursor) *term{
		findNamedClass, findPostponement, findExpiry, findRateShare, findCapacity, findTentative, findFlatExtra, findOneRating, findSmoking,
	}
	for _, find := range finders {
		if find(c) != nil {
			return true
		}
	}
	return c.sees(startsOtherTerm) || c.sees(noCapacityWords) || findLead(c) != nil
}

var startsOtherTerm = phrase(`standard|preferred|super preferred|ordinary|decline|[sp]n[st]|no|life only|[a-z]`)

func exclusion(start, end cursor) *term {
	words := end.since(start)
	return &term{topic: exclusionTopic, end: end, firm: true, record: func(d *draft) { d.keep(remark{role: exclusionRole, words: words}) }}
}
