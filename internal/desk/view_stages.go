package desk

// Stage is a step on a case's way from opening to in force.
type Stage struct {
	Name string
	// Current is set on the last that was reached.
	Reached, Current bool
}

// Stages leaves out those that the case has no need of. A case that was closed ends with how it was.
func (c *Case) Stages() []Stage {
	d := c.Decision()
	if c.State == NotTaken && len(c.Decisions) > 0 {
		d = c.Decisions[len(c.Decisions)-1]
	}
	closed := c.State.In(Exits...)
	var stages []Stage
	add := func(name string, reached bool) {
		if reached || !closed {
			stages = append(stages, Stage{Name: name, Reached: reached})
		}
	}
	add("Opened", true)
	if len(c.Submissions) > 0 || d == nil {
		add("Shopped", len(c.Submissions) > 0)
	}
	add("Decided", d != nil)
	if d != nil && (c.State == AwaitingApproval || d.ApprovedAt != nil) {
		add("Approved", d.ApprovedAt != nil)
	}
	switch {
	case d.WhollyAutomatic():
		add("Bound", d.AcceptedOn != 0)
	case d == nil || len(d.Cessions) > 0:
		add("Accepted", d != nil && d.AcceptedOn != 0)
	}
	add("In force", c.State.In(Issued...))
	if closed || c.State.In(Lapsed, Claimed) {
		add(c.State.Title(), true)
	}
	current := 0
	for i, stage := range stages {
		if stage.Reached {
			current = i
		}
	}
	stages[current].Current = true
	return stages
}
