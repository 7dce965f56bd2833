package mailfile

import (
	"slices"
	"strings"
)

// history is an earlier message that a text goes on to give.
type history struct {
	headers
	// forwarded says that the mail program called it a forwarded message.
	forwarded bool
	lines     []string
}

var (
	forwardMarks = []string{
		"forwarded message", "begin forwarded message", "message transféré", "début du message réexpédié", "message réexpédié",
		"weitergeleitete nachricht", "anfang der weitergeleiteten nachricht", "mensaje reenviado", "inicio del mensaje reenviado",
		"mensagem encaminhada", "messaggio inoltrato", "doorgestuurd bericht", "пересылаемое сообщение",
	}
	originalMarks = []string{
		"original message", "reply message", "message d'origine", "message original", "ursprüngliche nachricht", "original-nachricht",
		"mensaje original", "mensagem original", "messaggio originale", "oorspronkelijk bericht", "исходное сообщение", "原始邮件",
	}
	wroteWords = []string{
		"wrote", "writes", "a écrit", "schrieb", "escribió", "escreveu", "ha scritto", "schreef", "skrev", "napisał", "pisze",
		"kirjoitti", "написал", "пишет", "写道", "書きました",
	}
)

// splitHistory gives the lines that are new, and the earlier message below them if it has headers.
// Lines quoted with ">" are dropped one by one, so that answers between and below them stay.
// In a document, the first headers are the document's own, and may head every page.
func splitHistory(lines []string, document bool) (fresh []string, earlier *history) {
	signed := false
	var own headers
	for i := 0; i < len(lines); i++ {
		line := lines[i]
		if mark := markOf(line); mark != "" {
			return fresh, historyFrom(lines[i+1:], slices.Contains(forwardMarks, mark))
		}
		if kind, _ := labelled(line); kind != noLabel && kind != otherLabel {
			block, count := readHeaders(lines[i:])
			if document && !signed && own.from == (Address{}) {
				own = block.headers
			}
			isEarlier := block.timed || signed || block.from.Email != ""
			if document {
				isEarlier = block.timed && (block.from != own.from || !block.sent.Equal(own.sent) || block.subject != own.subject)
			}
			if isEarlier && block.isComplete() {
				return fresh, &history{headers: block.headers, lines: lines[i+count:]}
			}
			// Reading a block again from each of its lines would find its last few to be another.
			if block.has[fromLabel] {
				fresh = append(fresh, lines[i:i+count]...)
				i += count - 1
				continue
			}
		}
		if count := attribution(lines[i:]); count > 0 {
			below := fromFirstWords(lines[i+count:])
			if len(below) > 0 && !hasQuoteMark(below[0]) {
				return fresh, nil
			}
			i += count - 1
			continue
		}
		if !isQuoted(lines, i) {
			signed = signed || isSignOff(line)
			fresh = append(fresh, line)
			continue
		}
		// Apple Mail quotes a forwarded message together with the line that announces it.
		if slices.Contains(forwardMarks, markOf(unquote(line))) && (i == 0 || !hasQuoteMark(lines[i-1])) {
			return fresh, historyFrom(lines[i+1:], true)
		}
		if len(fresh) > 0 && fresh[len(fresh)-1] != "" {
			fresh = append(fresh, "")
		}
	}
	return fresh, nil
}

func (b headerBlock) isComplete() bool {
	dated := b.has[sentLabel] || b.has[dateLabel]
	return b.has[fromLabel] && (b.has[subjectLabel] && (dated || b.has[toLabel]) || dated && b.has[toLabel])
}

// markOf finds a line such as "-----Original Message-----".
func markOf(line string) string {
	if len(line) > 120 || !strings.HasSuffix(line, "-") && !strings.HasSuffix(line, ":") || hasQuoteMark(line) {
		return ""
	}
	words := strings.ToLower(strings.Trim(line, "-: \t"))
	if strings.HasPrefix(words, "forwarded by ") { // Lotus Notes
		return forwardMarks[0]
	}
	if slices.Contains(forwardMarks, words) || slices.Contains(originalMarks, words) {
		return words
	}
	return ""
}

func historyFrom(lines []string, forwarded bool) *history {
	lines = fromFirstWords(lines)
	if len(lines) > 0 && hasQuoteMark(lines[0]) {
		unquoted := make([]string, len(lines))
		for i, line := range lines {
			unquoted[i] = unquote(line)
		}
		lines = fromFirstWords(unquoted)
	}
	block, count := readHeaders(lines)
	return &history{headers: block.headers, forwarded: forwarded, lines: lines[count:]}
}

func fromFirstWords(lines []string) []string {
	for len(lines) > 0 && lines[0] == "" {
		lines = lines[1:]
	}
	return lines
}

func hasQuoteMark(line string) bool { return strings.HasPrefix(strings.TrimLeft(line, " "), ">") }

func unquote(line string) string {
	if !hasQuoteMark(line) {
		return line
	}
	return strings.TrimPrefix(strings.TrimLeft(line, " ")[1:], " ")
}

// isQuoted takes a lone line such as ">$5M needs a review" to begin with "more than".
func isQuoted(lines []string, i int) bool {
	if !hasQuoteMark(lines[i]) {
		return false
	}
	rest := unquote(lines[i])
	if rest == "" || !strings.ContainsAny(rest[:1], "0123456789$=") {
		return true
	}
	above := i - 1
	if above > 0 && lines[above] == "" {
		above--
	}
	introduced := above >= 0 && (hasQuoteMark(lines[above]) || attribution(lines[above:]) > 0)
	return introduced || i+1 < len(lines) && hasQuoteMark(lines[i+1])
}

// attribution counts the lines of "On Monday, Jane wrote:", which may be wrapped, if the text begins with one.
func attribution(lines []string) int {
	const longestBytes = 400
	size := 0
	for i, line := range lines[:min(len(lines), 3)] {
		size += len(line)
		if line == "" || size > longestBytes || hasQuoteMark(line) && len(line) > len("> a écrit :") {
			return 0
		}
		if !strings.HasSuffix(line, ":") && !strings.HasSuffix(line, "：") && !strings.HasSuffix(line, " ----") {
			continue
		}
		// A wrapped one must not take the answer's last line for its first.
		if i > 0 && (!opensAttribution(lines[0]) || attribution(lines[1:]) > 0 && opensAttribution(lines[1])) {
			return 0
		}
		if isAttribution(strings.Join(lines[:i+1], " "), fromFirstWords(lines[i+1:])) {
			return i + 1
		}
		return 0
	}
	return 0
}

func opensAttribution(line string) bool {
	first, _, _ := strings.Cut(strings.TrimLeft(line, "- "), " ")
	isOn := slices.Contains([]string{"On", "Le", "Am", "El", "Em", "Il", "Op", "Den", "W"}, first)
	return isOn && hasDigit(line) || clockTime.MatchString(line) && strings.ContainsAny(line, "<@")
}

// isAttribution tells a mail program's line from "On 3 March her doctor wrote:", which brings in the sender's own evidence.
func isAttribution(text string, below []string) bool {
	wrote := containsAny(strings.ToLower(text), wroteWords)
	addressed := strings.Contains(text, "@")
	if !wrote && !addressed {
		return false
	}
	timed := clockTime.MatchString(text)
	if len(below) > 0 && hasQuoteMark(below[0]) {
		return wrote && (timed || addressed || opensAttribution(text) || len(strings.Fields(text)) <= 4) || addressed && timed
	}
	return wrote && (timed || addressed && hasDigit(text))
}
