package mailfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"mime"
	netmail "net/mail"
	"regexp"
	"strings"

	"github.com/emersion/go-message"
	"github.com/emersion/go-message/textproto"
	"golang.org/x/net/html/charset"
)

var (
	headerStart = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_.-]*:`)
	// transportHeader is one that mail programs write and do not show, so that pasted text lacks it.
	transportHeader = regexp.MustCompile(
		`(?im)^(mime-version|content-type|content-transfer-encoding|message-id|return-path|auto-submitted|precedence|x-[a-z-]{4,}):` +
			`|^received: *(from|by) |^date: *(\w{3}, )?\d\d? \w{3} \d{4} \d\d:\d\d(:\d\d)? [+-]\d{4}`)
)

// emlSource says whether a file is a message as it travels, and gives it from its first header on.
func emlSource(data []byte) ([]byte, bool) {
	isUTF16 := bytes.IndexByte(data[:min(len(data), 4)], 0) >= 0
	hasOnlyReturns := bytes.IndexByte(data, '\n') < 0
	if (isUTF16 || hasOnlyReturns) && len(data) <= maxMarkupBytes {
		data = []byte(decode(data))
	}
	data = bytes.TrimLeft(data, "\ufeff \t\r\n")
	if bytes.HasPrefix(data, []byte("From ")) { // a mailbox file's first line
		_, data, _ = bytes.Cut(data, []byte("\n"))
	}
	size := 0
	for line := range bytes.Lines(data[:min(len(data), maxHeaderBytes)]) {
		if len(bytes.TrimRight(line, "\r\n")) == 0 {
			break
		}
		if line[0] != ' ' && line[0] != '\t' && !headerStart.Match(line) && size+len(line) < maxHeaderBytes {
			return nil, false
		}
		size += len(line)
	}
	return data, transportHeader.Match(data[:size])
}

func (r *reading) eml(data []byte, depth int) (*mail, error) {
	header, content, err := splitEntity(data)
	if err != nil {
		return nil, err
	}
	m := &mail{Message: Message{Format: EML}}
	m.takeHeader(header)
	text, err := r.part(m, header, content, depth)
	if err != nil {
		return nil, err
	}
	return r.finish(m, text.text)
}

// mimeEntity reads a body that has its own content headers, as part of a mail whose other headers are known.
func (r *reading) mimeEntity(m *mail, data []byte, depth int) (body, error) {
	header, content, err := splitEntity(data)
	if err != nil {
		return body{}, err
	}
	return r.part(m, header, content, depth)
}

func splitEntity(data []byte) (textproto.Header, io.Reader, error) {
	data = withEvenBoundaries(data)
	source := &io.LimitedReader{R: bytes.NewReader(data), N: maxHeaderBytes}
	buffered := bufio.NewReader(source)
	header, err := textproto.ReadHeader(buffered)
	switch {
	case source.N == 0:
		return header, nil, errLongHeaders
	case err != nil:
		return header, nil, errDamaged
	}
	headerBytes := maxHeaderBytes - int(source.N) - buffered.Buffered()
	return header, bytes.NewReader(data[headerBytes:]), nil
}

var errLongHeaders = pastLimit("the message has more than %d KiB of headers", maxHeaderBytes>>10)

func (m *mail) takeHeader(header textproto.Header) {
	m.From = readAddress(decode([]byte(header.Get("From"))))
	m.to = header.Get("To")
	m.Subject = headerWords(header.Get("Subject"))
	m.ID = strings.Trim(headerWords(header.Get("Message-Id")), "<>")
	m.Sent, _ = netmail.ParseDate(header.Get("Date")) // a date that cannot be read is left unknown
	m.Automatic = marksAutomatic(header)
}

// marksAutomatic passes over "auto-generated" and "bulk", which underwriting systems put on real letters.
func marksAutomatic(header textproto.Header) bool {
	lower := func(name string) string { return strings.ToLower(header.Get(name)) }
	return strings.HasPrefix(lower("Auto-Submitted"), "auto-replied") || lower("Precedence") == "auto_reply" ||
		header.Has("X-Autoreply") || header.Has("X-Autorespond") || strings.HasPrefix(lower("Content-Type"), "multipart/report")
}

var wordDecoder = &mime.WordDecoder{CharsetReader: charset.NewReaderLabel}

func headerWords(value string) string {
	value = decode([]byte(value))
	if words, err := wordDecoder.DecodeHeader(value); err == nil {
		value = words
	}
	return oneLine(value)
}

// part gives the text that a part shows, and adds its attachments to the mail.
func (r *reading) part(m *mail, fields textproto.Header, content io.Reader, depth int) (body, error) {
	if err := r.countPart(depth); err != nil {
		return body{}, err
	}
	mediaType, parameters := withParameters(fields.Get("Content-Type"))
	switch {
	case mediaType == "multipart/encrypted", strings.HasSuffix(mediaType, "pkcs7-mime"):
		m.Unreadable = Encrypted
		return body{}, nil
	case strings.HasPrefix(mediaType, "multipart/"):
		return r.multipart(m, mediaType, parameters["boundary"], content, depth)
	case mediaType == "message/delivery-status", mediaType == "message/disposition-notification", mediaType == "text/rfc822-headers":
		return body{}, nil
	}
	data, err := r.transferDecoded(fields, content)
	if err != nil {
		return body{}, err
	}
	disposition, details := withParameters(fields.Get("Content-Disposition"))
	name := details["filename"]
	if name == "" {
		name = parameters["name"]
	}
	isText := mediaType == "" || mediaType == "text/plain" || mediaType == "text/html"
	if isText && name == "" && disposition != "attachment" {
		return textBody(data, mediaType, parameters)
	}
	file := attached{name: headerWords(name), mediaType: mediaType, charset: parameters["charset"], data: data}
	file.inline = disposition == "inline" || fields.Has("Content-Id")
	return body{}, r.attach(m, file, depth)
}

var looseParameter = regexp.MustCompile(`;\s*([\w-]+)\s*=\s*(?:"([^"]*)"|([^;]*))`)

// withParameters reads a content type or a disposition, also one whose parameters lack the quotes that they need.
func withParameters(value string) (string, map[string]string) {
	if kind, parameters, err := mime.ParseMediaType(value); err == nil {
		return kind, parameters
	}
	parameters := map[string]string{}
	for _, found := range looseParameter.FindAllStringSubmatch(value, 20) {
		parameters[strings.ToLower(found[1])] = strings.TrimSpace(found[2] + found[3])
	}
	kind, _, _ := strings.Cut(value, ";")
	return strings.ToLower(strings.TrimSpace(kind)), parameters
}

func (r *reading) transferDecoded(fields textproto.Header, content io.Reader) ([]byte, error) {
	// The character set is withheld, since decodeAs knows more of them, and knows that they are sometimes wrong.
	var header message.Header
	header.Set("Content-Transfer-Encoding", fields.Get("Content-Transfer-Encoding"))
	entity, err := message.New(header, content)
	if err != nil {
		return nil, errors.New("the message has a transfer encoding that cannot be read; paste its text instead")
	}
	data, err := r.unpack(entity.Body)
	if err != nil && !isLimit(err) {
		return nil, errDamaged
	}
	return data, err
}

func (r *reading) multipart(m *mail, mediaType, boundary string, content io.Reader, depth int) (body, error) {
	source := &io.LimitedReader{R: content}
	parts := textproto.NewMultipartReader(source, boundary)
	var whole body
	for {
		// Only the headers are held to their limit. The part before has been read to its end.
		source.N = maxHeaderBytes
		next, err := parts.NextPart()
		switch {
		case source.N == 0:
			return body{}, errLongHeaders
		case err == io.EOF: //nolint:errorlint // a wrapped EOF means that the last boundary is missing
			return whole, nil
		case err != nil:
			return body{}, errDamaged
		}
		source.N = maxUnpackedBytes
		text, err := r.part(m, next.Header, next, depth+1)
		if err != nil {
			return body{}, err
		}
		if _, err := io.Copy(io.Discard, next); err != nil {
			return body{}, errDamaged
		}
		if mediaType == "multipart/alternative" {
			whole = better(whole, text)
		} else {
			whole = body{text: whole.text + "\n\n" + text.text, needsMarkup: whole.needsMarkup || text.needsMarkup}
		}
		if len(whole.text) > maxTextBytes {
			return body{}, errTooMuchText
		}
	}
}
