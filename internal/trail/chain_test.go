package trail

import (
	"bytes"
	"crypto/ed25519"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/strictjson"
)

var noon = time.Date(2026, time.March, 2, 12, 0, 0, 0, time.UTC)

func keyOf(seed byte) ed25519.PrivateKey {
	return ed25519.NewKeyFromSeed(bytes.Repeat([]byte{seed}, ed25519.SeedSize))
}

func keyEntry(t *testing.T, key, endorser ed25519.PrivateKey) *Entry {
	record := KeyRecord{Key: PublicKeyOf(key)}
	if endorser != nil {
		record.Endorse(endorser)
	}
	encoded, err := strictjson.Encode(record)
	require.NoError(t, err)
	return &Entry{Kind: KindKey, Record: encoded}
}

func note(text string) *Entry {
	return &Entry{At: noon, Kind: "case.noted", Summary: "Added a note", Private: []Change{{Field: "Note", After: text}}}
}

func chainOf(t *testing.T, entries ...*Entry) (links []Link) {
	var head Head
	for _, entry := range entries {
		link, err := head.Append(entry)
		require.NoError(t, err)
		links = append(links, link)
		head = link.Head
	}
	return links
}

func verify(links []Link, head Head, checkpoints ...Checkpoint) error {
	var verifier Verifier
	if err := verifier.Expect(checkpoints); err != nil {
		return err
	}
	for i := range links {
		if _, err := verifier.Check(&links[i]); err != nil {
			return err
		}
	}
	return verifier.Finish(head)
}

func TestDamageToTheChainIsFoundAtItsEntry(t *testing.T) {
	for want, damage := range map[string]func([]Link) []Link{
		"entry 2: its content does not match": func(l []Link) []Link { l[1].Body = append(l[1].Body, ' '); return l },
		"entry 2: it does not follow":         func(l []Link) []Link { l[1].Previous = Hash{}; return l },
		"entry 2: its private text":           func(l []Link) []Link { l[1].Text = l[0].Text; return l },
		"entry 2: it is missing":              func(l []Link) []Link { return []Link{l[0], l[2]} },
		"entry 3: it is missing, and the":     func(l []Link) []Link { return l[:2] },
	} {
		links := chainOf(t, note("One"), note("Two"), note("Three"))
		head := links[2].Head
		require.NoError(t, verify(links, head))
		assert.ErrorContains(t, verify(damage(links), head), want)
	}
}

func TestPrivateTextStaysOutOfTheChainAndCanBeErased(t *testing.T) {
	links := chainOf(t, note("Diabetes"), note("Diabetes"))
	assert.NotContains(t, string(links[0].Body), "Diabetes")
	first, err := links[0].Entry()
	require.NoError(t, err)
	assert.Equal(t, "Diabetes", first.Words())

	links[1].Salt, links[1].Text = nil, nil
	second, err := links[1].Entry()
	require.NoError(t, err)
	assert.True(t, second.Erased())
	assert.NotEqual(t, first.Seal, second.Seal, "one entry's text cannot be guessed from another's")
	assert.NoError(t, verify(links, links[1].Head))
}

func TestACheckpointShowsARewriteOrACutTail(t *testing.T) {
	key := keyOf(1)
	links := chainOf(t, keyEntry(t, key, nil), note("One"))
	signed, err := ReadCheckpoint(links[1].Sign(key, noon).File())
	require.NoError(t, err)
	require.NoError(t, verify(links, links[1].Head, signed))

	rewritten := chainOf(t, keyEntry(t, key, nil), note("Other"))
	assert.ErrorContains(t, verify(rewritten, rewritten[1].Head, signed), "has been rewritten")
	assert.ErrorContains(t, verify(links[:1], links[0].Head, signed), "the chain ran to 2")
	assert.ErrorContains(t, verify(links, links[1].Head, links[1].Sign(keyOf(2), noon)), "a key that was not in use")
	signed.At = noon.Add(time.Second)
	assert.ErrorContains(t, verify(links, links[1].Head, signed), "signature does not match")
}

func TestOnlyTheKeyInUseCanEndorseTheNext(t *testing.T) {
	rotated := chainOf(t, keyEntry(t, keyOf(1), nil), keyEntry(t, keyOf(2), keyOf(1)))
	assert.NoError(t, verify(rotated, rotated[1].Head, rotated[0].Sign(keyOf(1), noon), rotated[1].Sign(keyOf(2), noon)))
	forged := chainOf(t, keyEntry(t, keyOf(1), nil), keyEntry(t, keyOf(2), keyOf(3)))
	assert.ErrorContains(t, verify(forged, forged[1].Head), "did not endorse")
}

func TestEachCommandMustFindItsCaseAsTheLastLeftIt(t *testing.T) {
	var states CaseStates
	for seq, entry := range []Entry{
		{Case: "A", StateAfter: "1"},
		{Case: "B", StateAfter: "7"},
		{Case: "A", StateBefore: "1", StateAfter: "2"},
		{Kind: KindUpgraded},
		{Case: "A", StateBefore: "2 in a new shape", StateAfter: "3"},
		{Case: "A", StateBefore: "4", StateAfter: "5"},
	} {
		entry.Seq = int64(seq + 1)
		states.Apply(&entry)
	}
	assert.Contains(t, fmt.Sprint(states.Damage), "case A was changed outside the desk between entries 5 and 6")
}
