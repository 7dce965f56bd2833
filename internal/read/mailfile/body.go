package mailfile

import (
	"regexp"
	"strings"
)

// body is one version of a message's text.
type body struct {
	text string
	// needsMarkup says that it came from markup with a table, or with hidden or struck-out words, which a plain version would garble.
	needsMarkup bool
}

// better chooses between two versions of one text, the plainer first. The plain one keeps the sender's own marks of quoting,
// but may be a mere notice that the message is in HTML.
func better(plain, rich body) body {
	if rich.needsMarkup || len(strings.TrimSpace(plain.text))*2 < len(rich.text) {
		return rich
	}
	return plain
}

var metaCharset = regexp.MustCompile(`(?i)<meta[^>]+charset=["']?([\w-]+)`)

func textBody(data []byte, mediaType string, parameters map[string]string) (body, error) {
	label := parameters["charset"]
	if label == "" && mediaType == "text/html" {
		if found := metaCharset.FindSubmatch(data[:min(len(data), 2048)]); found != nil {
			label = string(found[1])
		}
	}
	text, err := decodeAs(label, data)
	switch {
	case err != nil:
		return body{}, err
	case mediaType == "text/html":
		return htmlBody(text)
	case strings.EqualFold(parameters["format"], "flowed"):
		text = unflow(text, strings.EqualFold(parameters["delsp"], "yes"))
	}
	return body{text: text}, nil
}
