package mailfile

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/encoding/unicode"
)

// property is the number of one of an Outlook item's properties, from MS-OXPROPS.
type property uint16

const (
	messageClass      property = 0x001A
	subjectProperty   property = 0x0037
	submitTime        property = 0x0039
	authorName        property = 0x0042
	authorAddress     property = 0x0065
	transportHeaders  property = 0x007D
	senderName        property = 0x0C1A
	senderAddress     property = 0x0C1F
	displayTo         property = 0x0E04
	plainBody         property = 0x1000
	compressedRTFBody property = 0x1009
	htmlBodyProperty  property = 0x1013
	internetMessageID property = 0x1035
	attachedData      property = 0x3701
	attachedShortName property = 0x3704
	attachedName      property = 0x3707
	attachedMediaType property = 0x370E
	attachedContentID property = 0x3712
	internetCodePage  property = 0x3FDE
	messageCodePage   property = 0x3FFD
	senderEmail       property = 0x5D01
	authorEmail       property = 0x5D02
)

// The bytes that come before the fixed-length properties, in each kind of item (MS-OXMSG 2.4.1).
const (
	topHeaderBytes        = 32
	embeddedHeaderBytes   = 24
	attachmentHeaderBytes = 8
)

const propertiesStream = "__properties_version1.0"

// item is an Outlook message or attachment. It keeps the first fault that it meets.
type item struct {
	*storage
	reading *reading
	numbers map[property]uint64
	charset string
	err     error
}

func (r *reading) openItem(folder *storage, headerBytes int) *item {
	it := &item{storage: folder, reading: r, numbers: map[property]uint64{}}
	const recordBytes = 16
	records := it.stream(propertiesStream)
	for at := headerBytes; at+recordBytes <= len(records); at += recordBytes {
		it.numbers[property(binary.LittleEndian.Uint16(records[at+2:]))] = binary.LittleEndian.Uint64(records[at+8:])
	}
	it.charset = codePageLabel(int(cmp.Or(uint32(it.numbers[messageCodePage]), uint32(it.numbers[internetCodePage]))))
	return it
}

func (it *item) stream(name string) []byte {
	file := it.streams[name]
	if file == nil || it.err != nil {
		return nil
	}
	if file.Size > MaxBytes {
		it.err = errDamaged
		return nil
	}
	if it.err = it.reading.countUnpacked(int(file.Size)); it.err != nil {
		return nil
	}
	data := make([]byte, file.Size)
	if _, err := io.ReadFull(file, data); err != nil {
		it.err = errDamaged
	}
	return data
}

func streamName(id property, kind string) string {
	return fmt.Sprintf("__substg1.0_%04X%s", uint16(id), kind)
}

func (it *item) binary(id property) []byte { return it.stream(streamName(id, "0102")) }

func (it *item) text(id property) string {
	data, label := it.stream(streamName(id, "001E")), it.charset
	if wide := it.stream(streamName(id, "001F")); len(wide) > maxMarkupBytes {
		it.err = errTooMuchText
	} else if wide != nil {
		data, _ = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder().Bytes(wide) // it replaces what it cannot read
		label = "utf-8"
	}
	if len(data) == 0 {
		return ""
	}
	text, err := decodeAs(label, data)
	it.err = cmp.Or(it.err, err)
	return strings.TrimRight(text, "\x00")
}

// codePageLabel names a Windows code page's character set.
func codePageLabel(page int) string {
	others := map[int]string{
		0: "", 437: "", 850: "", 1200: "", 20127: "", 65001: "", 866: "ibm866", 932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5",
		10000: "macintosh", 20866: "koi8-r", 21866: "koi8-u", 50220: "iso-2022-jp", 50221: "iso-2022-jp", 51932: "euc-jp",
		51949: "euc-kr", 54936: "gb18030",
	}
	if label, is := others[page]; is {
		return label
	}
	const isoBase = 28590
	if page > isoBase && page <= isoBase+16 {
		return "iso-8859-" + strconv.Itoa(page-isoBase)
	}
	return "windows-" + strconv.Itoa(page)
}

func (r *reading) msg(data []byte, depth int) (*mail, error) {
	root, err := openCompound(data)
	switch {
	case err != nil:
		return nil, err
	case root.streams["EncryptedPackage"] != nil:
		return unreadable(PlainText, Encrypted), nil
	case root.streams[propertiesStream] == nil: // Word's and Excel's old files have the same container
		return unreadable(PlainText, OtherSort), nil
	}
	return r.outlookMessage(r.openItem(root, topHeaderBytes), depth)
}

func (r *reading) outlookMessage(it *item, depth int) (*mail, error) {
	if err := r.countPart(depth); err != nil {
		return nil, err
	}
	m := it.headers()
	class := strings.ToLower(it.text(messageClass))
	m.Automatic = m.Automatic || strings.HasPrefix(class, "report.") || strings.Contains(class, ".rules.")
	if class == "ipm.note.smime" || strings.Contains(class, "rpmsg") {
		m.Unreadable = Encrypted
		return m, it.err
	}
	text, err := it.body()
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(it.storages)) {
		if !strings.HasPrefix(name, "__attach_") {
			continue
		}
		attachment := r.openItem(it.storages[name], attachmentHeaderBytes)
		attachment.charset = it.charset
		if strings.HasSuffix(class, ".multipartsigned") {
			// Outlook keeps a signed message whole, as its one attachment.
			text, err = r.mimeEntity(m, attachment.binary(attachedData), depth+1)
		} else {
			err = r.outlookAttachment(m, attachment, depth+1)
		}
		if err := cmp.Or(attachment.err, err); err != nil {
			return nil, err
		}
	}
	return r.finish(m, text.text)
}

func (it *item) headers() *mail {
	m := &mail{Message: Message{Format: MSG}}
	// Older versions of Exchange put a line of their own first.
	transport := strings.TrimPrefix(it.text(transportHeaders), "Microsoft Mail Internet Headers Version 2.0\n")
	if header, _, err := splitEntity([]byte(transport)); err == nil {
		m.takeHeader(header)
	}
	m.Subject = cmp.Or(oneLine(it.text(subjectProperty)), m.Subject)
	m.ID = cmp.Or(m.ID, strings.Trim(oneLine(it.text(internetMessageID)), "<>"))
	m.to = cmp.Or(m.to, it.text(displayTo))
	if m.From.Email == "" {
		m.From.Name = oneLine(cmp.Or(it.text(authorName), it.text(senderName)))
	}
	// Within Exchange, an address is a directory's path instead.
	for _, id := range []property{authorEmail, authorAddress, senderEmail, senderAddress} {
		if m.From.Email == "" {
			m.From.Email = emailAddress.FindString(it.text(id))
		}
	}
	const ticksPerSecond, secondsFrom1601 = 10_000_000, 11_644_473_600
	sent := time.Unix(int64(it.numbers[submitTime]/ticksPerSecond)-secondsFrom1601, 0).UTC()
	if m.Sent.IsZero() && sent.Year() > 1970 && sent.Year() < 4500 { // Outlook's "none" is in 4501
		m.Sent = sent
	}
	return m
}

func (it *item) body() (body, error) {
	plain := body{text: it.text(plainBody)}
	var rich body
	var err error
	if markup := it.text(htmlBodyProperty); markup != "" {
		rich, err = htmlBody(markup)
	} else if data := it.binary(htmlBodyProperty); len(data) > 0 {
		rich, err = textBody(data, "text/html", map[string]string{"charset": codePageLabel(int(uint32(it.numbers[internetCodePage])))})
	} else if data := it.binary(compressedRTFBody); len(data) > 0 {
		rich, err = compressedRTF(data)
	}
	return better(plain, rich), cmp.Or(it.err, err)
}

func (r *reading) outlookAttachment(m *mail, it *item, depth int) error {
	if folder := it.storages[streamName(attachedData, "000D")]; folder != nil && folder.streams[propertiesStream] != nil {
		embedded := r.openItem(folder, embeddedHeaderBytes)
		embedded.charset = cmp.Or(embedded.charset, it.charset)
		inner, err := r.outlookMessage(embedded, depth)
		if err == nil {
			m.enclosed = append(m.enclosed, inner)
		}
		return err
	}
	if err := r.countPart(depth); err != nil {
		return err
	}
	return r.attach(m, attached{
		name:      cmp.Or(it.text(attachedName), it.text(attachedShortName)),
		mediaType: strings.ToLower(it.text(attachedMediaType)),
		inline:    it.text(attachedContentID) != "",
		data:      it.binary(attachedData),
	}, depth)
}
