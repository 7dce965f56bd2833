package trail

import "fmt"

// KindUpgraded is the entry that seals every row afresh, once the schema has changed. Its record is an UpgradeRecord.
const KindUpgraded Kind = "desk.upgraded"

// UpgradeRecord says what an upgrade did, and what it found.
type UpgradeRecord struct {
	FromSchema int `json:"from_schema"`
	ToSchema   int `json:"to_schema"`
	// Damage is what verifying found before the upgrade. The new seals would hide it, so verifying goes on reporting it.
	Damage *Damage `json:"damage,omitzero"`
}

// Stated is the hash that an entry gives for the state of something.
type Stated struct {
	Seq  int64
	Hash string
}

// CaseStates checks that each command found its case as the last one left it. That shows a change which was undone
// after a command had acted on it.
type CaseStates struct {
	// Last has each case's, by its reference.
	Last map[string]Stated
	// Damage is the first break, or nil.
	Damage *Damage
}

// Apply takes the next entry.
func (s *CaseStates) Apply(e *Entry) {
	if s.Last == nil || e.Kind == KindUpgraded { // an upgrade may change how a case is hashed
		s.Last = map[string]Stated{}
	}
	last, known := s.Last[e.Case]
	if known && e.StateBefore != "" && e.StateBefore != last.Hash && s.Damage == nil {
		cause := fmt.Sprintf("case %s was changed outside the desk between entries %d and %d", e.Case, last.Seq, e.Seq)
		s.Damage = &Damage{Seq: e.Seq, Live: true, Cause: cause}
	}
	if e.Case != "" && e.StateAfter != "" {
		s.Last[e.Case] = Stated{e.Seq, e.StateAfter}
	}
}
