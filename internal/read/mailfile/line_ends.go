package mailfile

import "bytes"

var (
	crlf   = []byte("\r\n")
	dashes = []byte("--")
)

// withEvenBoundaries puts CRLF on both sides of each line that may part a message, if its line ends are mixed. The multipart reader
// expects every boundary to end as the first does. Other lines are left alone, since a part may be raw bytes.
func withEvenBoundaries(data []byte) []byte {
	if pairs := bytes.Count(data, crlf); pairs == 0 || pairs == bytes.Count(data, []byte("\n")) {
		return data
	}
	var even []byte
	copied, end := 0, 0
	for line := range bytes.Lines(data) {
		end += len(line)
		isBare := line[len(line)-1] == '\n' && !bytes.HasSuffix(line, crlf)
		if isBare && (bytes.HasPrefix(line, dashes) || bytes.HasPrefix(data[end:], dashes)) {
			even = append(even, data[copied:end-1]...)
			even = append(even, crlf...)
			copied = end
		}
	}
	if even == nil {
		return data
	}
	return append(even, data[copied:]...)
}
