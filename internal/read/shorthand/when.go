package shorthand

import (
	"math"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/read/typed"
)

const (
	maxMonths    = 120
	maxValidDays = 999
	daysInAMonth = 30

	monthName = `jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|` +
		`nov(?:ember)?|dec(?:ember)?`
	month      = `(?:` + monthName + `)`
	dayOfMonth = `\d{1,2}(?: (?:st|nd|rd|th))?`
)

var (
	wholeDate = phrase(
		`\d+ [/-] (?:\d+|`+month+`) [/-] \d+|\d+\.\d+\.\d+`,
		dayOfMonth+` (?:of )?`+month+` (?:(?:, )?\d{4}|\d\d)`,
		month+` `+dayOfMonth+` (?:, )?\d{4}`,
	)
	partOfDate = phrase(
		`(?:(?:the )?end of |early |mid |late |next )?(?:`+dayOfMonth+` (?:of )?)?`+month+`(?: \d+)?`,
		`\d+ [/-] \d+|20\d\d|next years|(?:the )?end of (?:the )?(?:years|months)|years end`,
	)
	period      = phrase(number+` (?:- )?(years|months|m|weeks|days|d)`, `(\d+) / (12)`)
	periodRange = phrase(`\d+ (?:-|--|to|or) \d+ (?:years|months|m|weeks|days)`)
	// A period that runs from some event has no known end.
	fromAnEvent = phrase(`(?:from|after|post|following|since|of)(?: the)?(?: date of)? [a-z/]+`)
	// One that runs from a date would be counted from the reply instead.
	fromAnotherDay = phrase(`(?:(?:,|\(|--) )?(?:from|starting|beginning|commencing|effective|as of) \S+`,
		`(?:after|following|since) \d+`)
	fromNow = phrase(`(?:(?:,|\(|--) )?(?:from|starting|effective|as of) `+
		`(?:now|today|immediately|(?:the )?date of (?:this )?(?:offer|letter|email))`, `time|' time`)
)

// A when is a period from the reply, a date, or a doubt about either.
type when struct {
	count float64
	unit  string
	date  string
	doubt string
}

// takeWhen moves past a period or a date. It gives nil if there is neither.
func (c *cursor) takeWhen() *when {
	start := *c
	if c.take(wholeDate) {
		date := c.asPlain(c.since(start))
		if !isDate(date) {
			return &when{doubt: "There is no such date."}
		}
		return &when{date: date}
	}
	if c.take(periodRange) {
		return &when{doubt: "It gives a range; give one period."}
	}
	groups := c.capture(period)
	if groups != nil && (groups[4] == "" || !start.follows(leadsToDate)) {
		runsFromNow := c.take(fromNow)
		if !runsFromNow && (c.sees(fromAnEvent) || c.sees(fromAnotherDay)) {
			return &when{doubt: "It does not run from the day of the reply; write the date on which it ends."}
		}
		return &when{count: value(groups[1] + groups[3]), unit: groups[2] + groups[4]}
	}
	*c = start
	if c.take(partOfDate) {
		return &when{doubt: "Give the day, month and year, like 15 Jun 2027."}
	}
	return nil
}

var leadsToDate = ending(`until|to|on|through|by|expires|expiry|exp`)

// isDate leaves the order of day and month, and the century, to the desk's own calendar.
func isDate(text string) bool {
	_, err := typed.Calendar{Today: civil.On(2050, time.January, 1)}.Date(text)
	return err == nil
}

// months is 0 unless the period is a whole number of months within the limit.
func (w when) months() int {
	months := 0.0
	switch w.unit {
	case "years":
		months = w.count * 12
	case "months", "m", "12":
		months = w.count
	case "days", "d":
		months = w.count / daysInAMonth
	}
	if months > maxMonths || months != math.Trunc(months) {
		return 0
	}
	return int(months)
}

// days is 0 unless the period is a whole number of days within the limit.
func (w when) days() int {
	days := float64(w.months() * daysInAMonth)
	switch w.unit {
	case "days", "d":
		days = w.count
	case "weeks":
		days = w.count * 7
	}
	if days > maxValidDays || days != math.Trunc(days) {
		return 0
	}
	return int(days)
}

var (
	expiryLead = phrase(
		`(?:good|valid|open|holds?|holding|stands|held|available)(?: open)?(?: (?:for|until|to|through|up to|:|a period of|the next|the))*`,
		`(?:expires?|expiry|expiration|expiring|exp|lapses)(?: (?:date|is|in|on|after|:|the))*`,
		`(?:ext|extend|extended|extension)(?: the offer| our offer| offer)? (?:until|to|through)(?: the)?`,
		`(?:must be |please )?(?:accept|accepted|place|placed) (?:by|within)`,
	)
	extensionByPeriod = phrase(`(?:ext|extend|extended|extension)(?: (?:by|for|of|a|another|further))* \d+ (?:days|weeks|months)`)
)

func findExpiry(start cursor) *term {
	c := start
	if c.take(extensionByPeriod) {
		return doubt(expiryTopic, c, "From which day does %q run? Write the new last day, like extended to 15 Jun 2027.", start.quote())
	}
	if !c.take(expiryLead) {
		return nil
	}
	said := c.takeWhen()
	if said == nil {
		return nil
	}
	return &term{topic: expiryTopic, end: c, firm: true, record: func(d *draft) {
		switch {
		case said.doubt != "":
			d.ask("When does the offer expire, by %q? %s", start.quote(), said.doubt)
		case said.date == "" && said.days() == 0:
			d.ask("For how many days is the offer open?")
		case (d.ValidDays != 0 || d.ValidUntil != "") && (d.ValidDays != said.days() || d.ValidUntil != said.date):
			d.ask("That gives two expiries. Which is it?")
		}
		d.ValidDays = said.days()
		d.ValidUntil = said.date
	}}
}

var (
	postponeWord = phrase(`(?:need to )?postpone(?: (?:this|the|case|application|risk|decision|cover|terms))*`)
	postponeLink = phrase(`(?:(?:for|x|until|to|through|:|-|--|,|\(|at least|a period of|a minimum of|a further|another|of|the) ?)+`)
)

func findPostponement(start cursor) *term {
	c := start
	said := c.takeWhen()
	if said != nil && c.take(postponeWord) && !c.sees(period) {
		return postponement(start, c, said)
	}
	c = start
	if !c.take(postponeWord) {
		return nil
	}
	ahead := c
	ahead.take(postponeLink)
	said = ahead.takeWhen()
	if said != nil {
		return postponement(start, ahead, said)
	}
	// The length may come later, as in "postpone, reconsider in 6 months".
	return &term{topic: refusalTopic, end: c, record: func(d *draft) { d.postponed = true }}
}

func postponement(start, end cursor, said *when) *term {
	return &term{topic: refusalTopic, end: end, firm: true, record: func(d *draft) {
		switch {
		case said.doubt != "":
			d.ask("When does the postponement end, by %q? %s", start.quote(), said.doubt)
		case said.date == "" && said.months() == 0:
			d.ask("Postponed for how many months? It can be from 1 to 120, or until a date.")
		case (d.PostponeMonths != 0 || d.PostponeUntil != "") && (d.PostponeMonths != said.months() || d.PostponeUntil != said.date):
			d.ask("That gives two lengths of postponement. Which is it?")
		}
		d.postponed = true
		d.PostponeMonths = said.months()
		d.PostponeUntil = said.date
	}}
}

func (d *draft) setReconsideration(said when, quote string) {
	switch {
	case said.doubt != "":
		d.ask("When is it reconsidered, by %q? %s", quote, said.doubt)
	case said.date == "" && said.months() == 0:
		d.ask("In how many months is it reconsidered? It can be from 1 to 120, or on a date.")
	case (d.ReconsiderMonths != 0 || d.ReconsiderOn != "") && (d.ReconsiderMonths != said.months() || d.ReconsiderOn != said.date):
		d.ask("That gives two times to reconsider. Which is it?")
	}
	d.ReconsiderMonths = said.months()
	d.ReconsiderOn = said.date
}
