package forecast

import (
	"cmp"
	"iter"
	"maps"
	"math"
	"slices"
)

// History holds observations in about ten bytes each. It never changes, so it can be shared. The zero value is empty.
type History struct {
	reinsurers, impairments names
	cases                   []pastCase // by month, and then by ID
	answers                 []answer
}

type pastCase struct {
	id         int64
	month      int32
	first      int32 // in answers
	count      uint16
	impairment uint16
	ownPercent uint16
	coded      bool
}

type answer struct{ reinsurer, percent uint16 }

// names numbers each name from 0.
type names map[string]int

func (n names) add(name string) uint16 {
	number, known := n[name]
	if !known {
		number = len(n)
		n[name] = number
	}
	return uint16(number)
}

// find gives -1 for a name that is not known.
func (n names) find(name string) int {
	if number, known := n[name]; known {
		return number
	}
	return -1
}

func (n names) inOrder() []string {
	list := make([]string, len(n))
	for name, number := range n {
		list[number] = name
	}
	return list
}

func (h *History) answersOf(c pastCase) []answer { return h.answers[c.first : c.first+int32(c.count)] }

// Len counts the answers.
func (h *History) Len() (answers int) {
	for _, c := range h.cases {
		answers += int(c.count)
	}
	return answers
}

// ownPercentReachedBy is the highest own rating that some number of cases are at or above, or 0.
func (h *History) ownPercentReachedBy(cases int) float64 {
	var counts [MaxPercent + 1]int32
	for _, c := range h.cases {
		counts[c.ownPercent]++
	}
	for percent, count := range slices.Backward(counts[:]) {
		if cases -= int(count); cases <= 0 {
			return float64(percent)
		}
	}
	return 0
}

// Update gathers changes to a History.
type Update struct {
	old     *History
	added   History
	dropped []func(caseID int64) bool
}

// Update begins a changed copy.
func (h *History) Update() *Update {
	u := &Update{old: h, added: History{reinsurers: names{}, impairments: names{}}}
	maps.Copy(u.added.reinsurers, h.reinsurers)
	maps.Copy(u.added.impairments, h.impairments)
	return u
}

// Drop leaves out some of the cases that the history had. It does not touch those that are added.
func (u *Update) Drop(which func(caseID int64) bool) { u.dropped = append(u.dropped, which) }

// Add takes the answers on one case one after another. The first gives the case its impairment and its own rating.
func (u *Update) Add(o Observation) {
	h := &u.added
	if len(h.cases) == 0 || h.cases[len(h.cases)-1].id != o.Case {
		h.cases = append(h.cases, pastCase{
			id: o.Case, month: int32(o.Month), first: int32(len(h.answers)),
			impairment: h.impairments.add(o.Impairment), coded: o.Impairment != "", ownPercent: storedPercent(o.OwnPercent),
		})
	}
	c := &h.cases[len(h.cases)-1]
	c.month = max(c.month, int32(o.Month))
	c.count++
	h.answers = append(h.answers, answer{h.reinsurers.add(o.Reinsurer), storedPercent(o.Percent)})
}

func storedPercent(percent float64) uint16 {
	return uint16(math.Round(min(max(percent, 0), MaxPercent)))
}

// Done gives the new history. It is the old one if nothing has changed.
func (u *Update) Done() *History {
	added := u.added.cases
	slices.SortFunc(added, inOrder)
	if u.changesNothing() {
		return u.old
	}
	h := &History{reinsurers: u.added.reinsurers, impairments: u.added.impairments}
	h.cases = make([]pastCase, 0, len(u.old.cases)+len(added))
	h.answers = make([]answer, 0, len(u.old.answers)+len(u.added.answers))
	for _, c := range u.old.cases {
		for len(added) > 0 && inOrder(added[0], c) < 0 {
			h.copyCase(&u.added, added[0])
			added = added[1:]
		}
		if !u.drops(c.id) {
			h.copyCase(u.old, c)
		}
	}
	for _, c := range added {
		h.copyCase(&u.added, c)
	}
	return h
}

// changesNothing says whether the cases that are added are just those that are dropped.
func (u *Update) changesNothing() bool {
	added := u.added.cases
	for _, old := range u.old.cases {
		if !u.drops(old.id) {
			continue
		}
		if len(added) == 0 || !slices.Equal(u.old.answersOf(old), u.added.answersOf(added[0])) {
			return false
		}
		old.first = added[0].first
		if old != added[0] {
			return false
		}
		added = added[1:]
	}
	return len(added) == 0
}

func (u *Update) drops(caseID int64) bool {
	for _, which := range u.dropped {
		if which(caseID) {
			return true
		}
	}
	return false
}

func (h *History) copyCase(from *History, c pastCase) {
	answers := from.answersOf(c)
	c.first = int32(len(h.answers))
	h.cases = append(h.cases, c)
	h.answers = append(h.answers, answers...)
}

func inOrder(a, b pastCase) int {
	return cmp.Or(cmp.Compare(a.month, b.month), cmp.Compare(a.id, b.id))
}

// Has says whether there are answers on a case.
func (h *History) Has(caseID int64) bool {
	return slices.ContainsFunc(h.cases, func(c pastCase) bool { return c.id == caseID })
}

// Without is the history less one case, so that the case does not learn from its own replies.
func (h *History) Without(caseID int64) *History {
	at := slices.IndexFunc(h.cases, func(c pastCase) bool { return c.id == caseID })
	if at < 0 {
		return h
	}
	less := *h
	less.cases = slices.Concat(h.cases[:at], h.cases[at+1:])
	return &less
}

// NewHistory takes observations in any order.
func NewHistory(observations []Observation) *History {
	byCase := slices.Clone(observations)
	slices.SortStableFunc(byCase, func(a, b Observation) int { return cmp.Compare(a.Case, b.Case) })
	u := new(History).Update()
	for _, o := range byCase {
		u.Add(o)
	}
	return u.Done()
}

// All gives the observations back, by month and then by case.
func (h *History) All() iter.Seq[Observation] {
	reinsurers, impairments := h.reinsurers.inOrder(), h.impairments.inOrder()
	return func(yield func(Observation) bool) {
		for _, c := range h.cases {
			for _, a := range h.answersOf(c) {
				question := Question{impairments[c.impairment], float64(c.ownPercent), reinsurers[a.reinsurer]}
				if !yield(Observation{c.id, int(c.month), question, float64(a.percent)}) {
					return
				}
			}
		}
	}
}
