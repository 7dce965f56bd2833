package pricing

// EngineVersion is the present version of the engine, which is this package and placement. It is stored with each decision.
const EngineVersion = 1

// Correction names a change to what the engine concludes. Its value is the version that brought it.
//
// A released formula is never simply edited, since its decisions must replay. Raise EngineVersion, name the change
// below, and choose between the old line and the new with Basis.Has. docs/developing.md has an example.
type Correction int

// The corrections, oldest first. There has been none since version 1.

// Engine is the version whose rules apply to the basis: the present one, unless OnEngine chose another.
func (b *Basis) Engine() int {
	if b.engine == 0 {
		return EngineVersion
	}
	return b.engine
}

// Has says whether a correction applies.
func (b *Basis) Has(c Correction) bool { return b.Engine() >= int(c) }

// OnEngine is the basis under the rules of a version, from 1 to EngineVersion. The version travels with each copy,
// so that whatever is computed from a recorded basis follows it.
func (b *Basis) OnEngine(version int) Basis {
	pinned := *b
	pinned.engine = version
	return pinned
}
