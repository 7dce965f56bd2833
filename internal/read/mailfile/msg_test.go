package mailfile_test

import (
	"crypto/sha256"
	"encoding/binary"
	"maps"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/read/mailfile"
)

var little = binary.LittleEndian

func wide(text string) string {
	data, _ := binary.Append(nil, little, utf16.Encode([]rune(text)))
	return string(data)
}

// streams are a compound file's, by their paths. "#" stands for the start of a property's name.
type streams map[string]string

const properties = "__properties_version1.0"

// compound writes a compound file of 4096-byte sectors: the header, the two tables, the directory, and the small streams.
func compound(files streams) string {
	const sector, none, last = 4096, 0xffffffff, 0xfffffffe
	var directory, small, smallTable []byte
	add := func(name string, kind byte, start, size int) int {
		entry := make([]byte, 128)
		little.PutUint16(entry[64:], uint16(copy(entry, wide(name))+2))
		entry[66] = kind
		copy(entry[68:], strings.Repeat("\xff", 12))
		little.PutUint32(entry[116:], uint32(start))
		little.PutUint32(entry[120:], uint32(size))
		directory = append(directory, entry...)
		return len(directory)/128 - 1
	}
	ids := map[string]int{"": add("Root Entry", 5, 3, sector)}
	for _, path := range slices.Sorted(maps.Keys(files)) {
		parent := ""
		for name := range strings.SplitSeq(path, "/") {
			own := parent + "/" + name
			if ids[own] == 0 {
				kind := byte(1)
				if own == "/"+path {
					kind = 2
				}
				ids[own] = add(strings.Replace(name, "#", "__substg1.0_", 1), kind, len(small)/64, len(files[path]))
				child := directory[ids[parent]*128+76:][:4]
				copy(directory[ids[own]*128+72:], child)
				little.PutUint32(child, uint32(ids[own]))
			}
			parent = own
		}
		small = append(small, files[path]+strings.Repeat("\x00", 64-len(files[path])%64)...)
	}
	for i := range len(small) / 64 {
		smallTable = little.AppendUint32(smallTable, uint32(i+1))
	}
	header, _ := binary.Append([]byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), little,
		[]uint32{0, 0, 0, 0, 0x4003e, 0xcfffe, 6, 0, 1, 1, 2, 0, sector, 1, 1, last, 0, 0, none})
	table, _ := binary.Append(nil, little, []uint32{0xfffffffd, last, last, last})
	var out strings.Builder
	for _, part := range [][]byte{header, table, smallTable, directory, small} {
		out.WriteString(string(part) + strings.Repeat("\x00", sector-len(part)))
	}
	return out.String()
}

// helloRTF is the example of compressed RTF in MS-OXRTFCP.
const helloRTF = "\x2d\x00\x00\x00\x2b\x00\x00\x00LZFu\xf1\xc5\xc7\xa7" +
	"\x03\x00\x0a\x00rcpg125B2\x0a\xf3 hel\x09\x00 bw\x05\xb0ld}\x0a\x80\x0f\xa0"

func TestOutlookBodiesAreRead(t *testing.T) {
	russian := strings.Repeat("\x00", 32) + "\x03\x00\xfd\x3f\x00\x00\x00\x00\xe3\x04\x00\x00\x00\x00\x00\x00"
	for want, files := range map[string]streams{
		"Zoë":         {properties: "", "#1000001F": wide("Zoë\r\n")},
		"Да":          {properties: russian, "#1000001E": "\xc4\xe0\x00"},
		"Table 4":     {properties: "", "#1000001F": wide("Table 6 4"), "#10130102": "Table <s>6</s> 4"},
		"hello world": {properties: "", "#10090102": helloRTF},
		"Signed": {
			properties: "", "#001A001F": wide("IPM.Note.SMIME.MultipartSigned"), "__attach_0/#37010102": multipart("signed", "\nSigned"),
		},
	} {
		message := read(t, compound(files))
		assert.Equal(t, mailfile.MSG, message.Format)
		assert.Equal(t, want, message.Text)
	}
}

func forwardedInOutlook(t testing.TB) string {
	const inner = "__attach_0/#3701000D/"
	return compound(streams{
		properties: "", "#0037001F": wide("FW: case"), "#0C1A001F": wide("Sam Roe"), "#0C1F001F": wide("/O=DESK/CN=SAM"),
		"#5D01001F":                    wide("sam@desk.example"),
		inner + properties:             "",
		inner + "#007D001E":            eml("\n"),
		inner + "#1000001F":            wide("See the letter."),
		inner + "__attach_0/#3707001F": wide("offer.pdf"),
		inner + "__attach_0/#37010102": letterPDF(t, "Table 4"),
	})
}

func TestAnEmbeddedOutlookMessageIsItsFirstSenders(t *testing.T) {
	message := read(t, forwardedInOutlook(t))
	assert.Equal(t, jane, message.From)
	assert.Equal(t, sam, message.ForwardedBy)
	assert.Equal(t, "See the letter.", message.Text)
	assert.Equal(t, []mailfile.Attachment{{Name: "offer.pdf", Text: "Table 4"}}, message.Attachments)
}

func TestOutlookFilesThatGiveNoReplySayWhy(t *testing.T) {
	assert.Equal(t, mailfile.Encrypted, read(t, compound(streams{properties: "", "#001A001F": wide("IPM.Note.SMIME")})).Unreadable)
	assert.Equal(t, mailfile.OtherSort, read(t, compound(streams{"WordDocument": "a"})).Unreadable)
	assert.True(t, read(t, compound(streams{properties: "", "#001A001F": wide("IPM.Note.Rules.OofTemplate.Microsoft")})).Automatic)
}

func TestADamagedOutlookFileIsRefused(t *testing.T) {
	sound := compound(streams{properties: "", "#1000001F": wide("Table 4")})
	looped := []byte(sound)
	little.PutUint32(looped[3*4096+128+76:], 1)
	cutBody := compound(streams{properties: "", "#10090102": helloRTF[:30]})
	for _, data := range []string{sound[:100], sound[:4*4096], string(looped), cutBody} {
		_, err := mailfile.Read(t.Context(), []byte(data))
		assert.ErrorContains(t, err, "damaged")
	}
}

func TestAFileWithinAnEmbeddedOutlookMessageIsHashed(t *testing.T) {
	assert.Contains(t, mailfile.AttachedHashes([]byte(forwardedInOutlook(t))), sha256.Sum256([]byte(letterPDF(t, "Table 4"))))
	assert.Empty(t, mailfile.AttachedHashes([]byte("%PDF-1.4")))
}
