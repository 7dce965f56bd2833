package trail

import "hash/maphash"

// RowTally checks that the live rows are just those that the trail last sealed, in memory that does not grow with them.
// It adds each seal that the trail gives, and takes away each that it replaces and each live row's, so a sound desk comes to zero.
// Rows are summed in groups, so that a RowTracer can follow a group that does not.
type RowTally struct {
	// The seed is random, so nobody can make up changes that cancel out.
	seed maphash.Seed
	sums map[string]*[groupsPerTable]uint64
}

const groupsPerTable = 1024

// NewRowTally starts at zero.
func NewRowTally() *RowTally {
	return &RowTally{seed: maphash.MakeSeed(), sums: map[string]*[groupsPerTable]uint64{}}
}

func (t *RowTally) groupOf(key string) int { return int(maphash.String(t.seed, key) % groupsPerTable) }

func (t *RowTally) sumOf(table, key string) *uint64 {
	if t.sums[table] == nil {
		t.sums[table] = new([groupsPerTable]uint64)
	}
	return &t.sums[table][t.groupOf(key)]
}

func (t *RowTally) weight(hash rowHash) uint64 { return maphash.Comparable(t.seed, hash) }

// Change takes in what the trail says.
func (t *RowTally) Change(change RowChange) {
	sum := t.sumOf(change.Table, change.Key)
	if len(change.Before) > 0 {
		*sum -= t.weight(change.Before.hash())
	}
	if len(change.After) > 0 {
		*sum += t.weight(change.After.hash())
	}
}

// Live takes in a row as it stands.
func (t *RowTally) Live(row Row) { *t.sumOf(row.Table.Name, row.Key) -= t.weight(row.hash()) }

// UnbalancedTable names one that does not come to zero, or is empty.
func (t *RowTally) UnbalancedTable() string {
	for name, sums := range t.sums {
		if *sums != [groupsPerTable]uint64{} {
			return name
		}
	}
	return ""
}

// Tracer follows a group of a table's rows that differs from the trail. It is nil if none does.
func (t *RowTally) Tracer(table *Table) *RowTracer {
	if t.sums[table.Name] == nil {
		return nil
	}
	for group, sum := range t.sums[table.Name] {
		if sum != 0 {
			follows := func(key string) bool { return t.groupOf(key) == group }
			return &RowTracer{table: table, follows: follows, last: map[string]sealed{}}
		}
	}
	return nil
}
