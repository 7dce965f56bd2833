package trail

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var lives = &Table{Name: "lives", Key: []string{"id"}, Columns: []string{"id", "name", "birth", SaltColumn}}

func life(id, name, birth string) Row {
	return Row{Table: lives, Key: id, Values: [][]byte{[]byte(id), []byte(name), []byte(birth), []byte("salt " + id)}}
}

// command encodes a change from one row to another. The zero Row is none.
func command(before, after Row) []byte {
	var changes RowChanges
	if before.Table != nil {
		changes.Removed(before)
	}
	if after.Table != nil {
		changes.Stored(after)
	}
	return changes.Encode()
}

// faultIn checks live rows against commands, whose entries are numbered from 1.
func faultIn(t *testing.T, commands [][]byte, live ...Row) string {
	tally := NewRowTally()
	for _, part := range commands {
		require.NoError(t, ReadRowChanges(part, tally.Change))
	}
	for _, row := range live {
		tally.Live(row)
	}
	tracer := tally.Tracer(lives)
	if tracer == nil {
		return ""
	}
	for i, part := range commands {
		require.NoError(t, ReadRowChanges(part, func(change RowChange) { tracer.Change(int64(i+1), change) }))
	}
	for _, row := range live {
		tracer.Live(row)
	}
	damage := tracer.Fault().Damage("")
	return fmt.Sprint(damage.Seq, ": ", damage.Cause)
}

func TestAFaultNamesItsRowAndColumns(t *testing.T) {
	ann := life("1", "Ann", "1980")
	anne := life("1", "Anne", "1980")
	ben := life("2", "Ben", "1975")
	commands := [][]byte{command(Row{}, ann), command(Row{}, ben), command(ann, anne)}
	assert.Empty(t, faultIn(t, commands, anne, ben))
	assert.Equal(t, "3: the row of lives with id 1 has been altered in name", faultIn(t, commands, ann, ben), "an old state is no good")
	shifted := life("2", "Be", "n1975")
	assert.Equal(t, "2: the row of lives with id 2 has been altered in name and birth", faultIn(t, commands, anne, shifted))
	assert.Equal(t, "2: the row of lives with id 2 is gone", faultIn(t, commands, anne))
	assert.Equal(t, "0: the row of lives with id 2 is not in the trail", faultIn(t, commands, anne, ben, ben))
	assert.Empty(t, faultIn(t, append(commands, command(ben, Row{})), anne))

	older, benny := life("2", "Ben", "1965"), life("2", "Benny", "1965")
	assert.Equal(t, "2: the row of lives with id 2 has been altered in birth, as the command of entry 4 found",
		faultIn(t, append(commands, command(older, benny)), anne, benny))
}

func TestOneAlteredRowAmongManyIsFound(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 1))
	var commands [][]byte
	var live []Row
	for id := range 5000 {
		live = append(live, life(fmt.Sprint(id), "Sample", "1980"))
		commands = append(commands, command(Row{}, live[id]))
	}
	for range 5 {
		id := random.IntN(len(live))
		sound := live[id]
		live[id] = life(sound.Key, "Sample", "1981")
		assert.Equal(t, fmt.Sprintf("%d: the row of lives with id %d has been altered in birth", id+1, id), faultIn(t, commands, live...))
		live[id] = sound
	}
}

func TestNullIsNotEmptyAndANewSaltChangesEveryMark(t *testing.T) {
	empty, null := life("1", "Ann", ""), life("1", "Ann", "")
	null.Values[2] = nil
	assert.Equal(t, []string{"birth"}, lives.changedColumns(empty.Seal(), null.Seal()))

	erased := life("1", "Ann", "")
	erased.Values[3] = []byte("new salt")
	for at := rowHashBytes; at < len(erased.Seal()); at += markBytes {
		assert.NotEqual(t, empty.Seal()[at:at+markBytes], erased.Seal()[at:at+markBytes])
	}
}

func TestACommandSealsOnlyARowsFirstAndLastStates(t *testing.T) {
	first := life("1", "Ann", "1980")
	between := life("1", "Ann", "")
	last := life("1", "Erased", "")
	var changes RowChanges
	changes.Removed(first)
	changes.Stored(between)
	changes.Removed(between)
	changes.Stored(last)
	assert.Equal(t, command(first, last), changes.Encode())

	changes.Removed(last)
	changes.Stored(first)
	assert.Empty(t, changes.Encode())
	assert.Empty(t, changes.Tables())
}

func TestSealsThatAreCutShortAreRefused(t *testing.T) {
	part := command(life("1", "Ann", "1980"), life("1", "Anne", "1980"))
	for length := 1; length < len(part); length++ {
		assert.Error(t, ReadRowChanges(part[:length], func(RowChange) {}), length)
	}
}

func TestStoredPartsMustBeThoseOfTheirEntries(t *testing.T) {
	type part struct {
		seq    int64
		number int
		text   string
	}
	check := func(parts ...part) error {
		var c PartCheck
		c.Expect(&Entry{Seq: 1, Rows: HashRows(HashRows("", []byte("a")), []byte("b"))})
		c.Expect(&Entry{Seq: 2})
		c.Expect(&Entry{Seq: 3, Rows: HashRows("", []byte("c"))})
		for _, p := range parts {
			if err := c.Next(p.seq, p.number, []byte(p.text)); err != nil {
				return err
			}
		}
		return c.Finish()
	}
	a := part{1, 1, "a"}
	b := part{1, 2, "b"}
	c := part{3, 1, "c"}
	assert.NoError(t, check(a, b, c))
	assert.ErrorContains(t, check(a, c), "entry 1: its seals")
	assert.ErrorContains(t, check(a, b), "entry 3: its seals")
	assert.ErrorContains(t, check(a, b, part{3, 1, "d"}), "entry 3: its seals")
	assert.ErrorContains(t, check(a, b, part{2, 1, "c"}, c), "entry 2: trail_rows has a part")
	assert.ErrorContains(t, check(a, b, c, part{4, 1, "c"}), "entry 4: trail_rows has a part")
}
