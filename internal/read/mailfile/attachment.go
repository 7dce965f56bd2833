package mailfile

import (
	"bytes"
	"crypto/sha256"
	"path"
	"strings"
)

// attached is a file as a message holds it.
type attached struct {
	name, mediaType, charset string
	// inline says that it is shown within the text.
	inline bool
	data   []byte
}

// logoBytes is the largest picture within the text that is taken for a logo. A larger one may be a photograph of a letter.
const logoBytes = 100 << 10

// attach reads an attachment into its message. A damaged one is listed as unreadable, so that the message is not lost with it.
func (r *reading) attach(m *mail, file attached, depth int) error {
	if r.onlyHashes {
		r.hashes = append(r.hashes, sha256.Sum256(file.data))
	}
	name := oneLine(file.name)
	extension := strings.ToLower(path.Ext(name))
	if name == "" {
		name = "Attachment"
	}
	picture := strings.HasPrefix(file.mediaType, "image/") || isPicture(file.data)
	switch {
	case picture && file.inline && len(file.data) <= logoBytes,
		strings.HasSuffix(file.mediaType, "-signature"), extension == ".p7s", extension == ".vcf":
		return nil
	case picture:
		m.Attachments = append(m.Attachments, Attachment{Name: name, Unreadable: Scan})
		return nil
	}
	inner, err := r.attachedFile(file, extension, depth)
	switch {
	case isLimit(err):
		return pastLimit("%s, counting the attachment %q", err, name)
	case err != nil:
		m.Attachments = append(m.Attachments, Attachment{Name: name, Unreadable: OtherSort})
	case inner.Format == EML, inner.Format == MSG:
		m.enclosed = append(m.enclosed, inner)
	default:
		m.Attachments = append(m.Attachments, Attachment{Name: name, Text: inner.Text, Unreadable: inner.Unreadable})
	}
	return r.ctx.Err()
}

func (r *reading) attachedFile(file attached, extension string, depth int) (*mail, error) {
	switch {
	case file.mediaType == "message/rfc822", file.mediaType == "message/global":
		return r.eml(file.data, depth+1)
	case extension == ".eml", extension == ".msg", bytes.HasPrefix(file.data, compoundFileMark):
		return r.file(file.data, depth+1)
	case bytes.Contains(file.data[:min(len(file.data), 1024)], []byte("%PDF-")):
		return r.pdf(file.data)
	case extension == ".p7m", extension == ".pgp", extension == ".gpg", extension == ".rpmsg":
		return unreadable(PlainText, Encrypted), nil
	case extension == ".txt", extension == ".htm", extension == ".html", extension == ".rtf",
		extension == "" && strings.HasPrefix(file.mediaType, "text/"):
		text, err := decodeAs(file.charset, file.data)
		if err != nil {
			return nil, err
		}
		return r.pasted([]byte(text))
	}
	return unreadable(PlainText, OtherSort), nil
}
