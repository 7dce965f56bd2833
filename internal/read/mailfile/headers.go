package mailfile

import (
	netmail "net/mail"
	"regexp"
	"strings"
	"time"
)

// headers are those that a mail program writes into a text, above a message that is quoted, forwarded or copied.
type headers struct {
	from        Address
	to, subject string
	sent        time.Time
}

type label int

const (
	noLabel label = iota
	fromLabel
	toLabel
	sentLabel
	dateLabel
	subjectLabel
	otherLabel
)

var labels = func() map[string]label {
	all := map[string]label{}
	for kind, words := range map[label]string{
		fromLabel:    "from,de,von,da,van,från,fra,od,от,发件人,差出人",
		toLabel:      "to,à,a,an,para,aan,till,til,do,pour,кому,收件人,宛先",
		sentLabel:    "sent,envoyé,gesendet,enviado,enviado el,enviada em,inviato,verzonden,skickat,sendt,wysłano,отправлено,发送时间,送信日時",
		dateLabel:    "date,datum,fecha,data,dato,дата,日期",
		subjectLabel: "subject,objet,sujet,betreff,asunto,assunto,oggetto,onderwerp,ämne,emne,temat,тема,主题,件名",
		otherLabel:   "cc,bcc,cci,kopie,копия,reply-to,importance,sensitivity,attachments,mailed-by,signed-by,security",
	} {
		for word := range strings.SplitSeq(words, ",") {
			all[word] = kind
		}
	}
	return all
}()

func labelled(line string) (label, string) {
	const longestLabelBytes = 32
	end := strings.IndexAny(line[:min(len(line), longestLabelBytes)], ":：")
	if end < 0 {
		return noLabel, ""
	}
	// Gmail's plain version marks bold labels with asterisks.
	return labels[strings.ToLower(strings.Trim(line[:end], "* \t"))], strings.Trim(line[end:], ":：* \t")
}

// headerBlock is a run of header lines.
type headerBlock struct {
	headers
	has [otherLabel + 1]bool
	// timed says that it gives a time of sending, as a mail program does and a memorandum does not.
	timed bool
}

const maxHeaderLines = 30

// readHeaders reads the header lines with which a text begins, and says how many lines they take.
func readHeaders(lines []string) (block headerBlock, count int) {
	lines = lines[:min(len(lines), maxHeaderLines)]
	var values [otherLabel + 1]string
	last := noLabel
	for i, line := range lines {
		kind, value := labelled(line)
		switch {
		case kind != noLabel && (kind == otherLabel || !block.has[kind]):
			block.has[kind] = true
			values[kind] = value
			last = kind
			count = i + 1
			continue
		case line == "" && last != noLabel && !block.has[subjectLabel]: // some programs make each header a paragraph
			continue
		case kind == noLabel && count == i && (last == toLabel || last == fromLabel || last == otherLabel) && wraps(line, lines[i+1:]):
			values[last] += " " + line
			count = i + 1
			continue
		}
		break
	}
	block.from = readAddress(values[fromLabel])
	block.to = values[toLabel]
	block.subject = headerWords(values[subjectLabel])
	block.sent = readDate(values[sentLabel] + " " + values[dateLabel])
	block.timed = block.has[sentLabel] || clockTime.MatchString(values[dateLabel])
	return block, count
}

// wraps says whether a line is the rest of a list of addresses.
func wraps(line string, below []string) bool {
	if len(below) == 0 || !strings.ContainsAny(line, "@;") {
		return false
	}
	next, _ := labelled(below[0])
	return next != noLabel || strings.Contains(line, "@") && strings.Contains(below[0], "@")
}

var (
	emailAddress  = regexp.MustCompile(`[\w.+'=%-]+@[\w-]+(\.[\w-]+)+`)
	addressParser = netmail.AddressParser{WordDecoder: wordDecoder}
)

// readAddress reads a sender, also as Outlook shows one: Doe, Jane [mailto:jane@example.com].
func readAddress(text string) Address {
	if text == "" {
		return Address{}
	}
	if address, err := addressParser.Parse(text); err == nil {
		return Address{Name: oneLine(address.Name), Email: oneLine(address.Address)}
	}
	text = headerWords(text)
	name, bracketed := text, text
	if open := strings.IndexAny(text, "<["); open >= 0 {
		name, bracketed = text[:open], text[open:]
	}
	email := strings.Trim(emailAddress.FindString(bracketed), "'")
	if email == "" {
		email = strings.Trim(emailAddress.FindString(name), "'")
	}
	return Address{Name: strings.Trim(strings.Replace(name, email, "", 1), `"'() `), Email: email}
}

var (
	monthFirst = regexp.MustCompile(`\b([A-Z][a-z]{2})[a-z]*\.? (\d\d?),? (\d{4})\b`)
	dayFirst   = regexp.MustCompile(`\b(\d\d?) ([A-Z][a-z]{2})[a-z]*\.?,? (\d{4})\b`)
	clockTime  = regexp.MustCompile(`(?i)\b(\d\d?:\d\d)(?::\d\d)? ?([AP]M)?`)
)

// readDate reads a date whose month is named in English. One in figures could be read two ways, and is left unknown.
// A time with no zone is given as UTC.
func readDate(text string) time.Time {
	text = strings.TrimSpace(text)
	if !hasDigit(text) {
		return time.Time{}
	}
	if sent, err := netmail.ParseDate(text); err == nil && !strings.HasSuffix(strings.ToUpper(text), "M") {
		return sent
	}
	day := ""
	if found := dayFirst.FindStringSubmatch(text); found != nil {
		day = found[1] + " " + found[2] + " " + found[3]
	} else if found := monthFirst.FindStringSubmatch(text); found != nil {
		day = found[2] + " " + found[1] + " " + found[3]
	}
	clock := ""
	if found := clockTime.FindStringSubmatch(text); found != nil {
		clock = " " + found[1] + strings.ToUpper(found[2])
	}
	for _, layout := range []string{"2 Jan 2006 3:04PM", "2 Jan 2006 15:04", "2 Jan 2006"} {
		if sent, err := time.Parse(layout, day+clock); err == nil {
			return sent
		}
	}
	return time.Time{}
}
