package casefile

// DateOrder is the order of day and month in a date such as 3/4/1961.
type DateOrder string

// The orders.
const (
	DayFirst   DateOrder = "day_first"
	MonthFirst DateOrder = "month_first"
)

// Other is the opposite order.
func (o DateOrder) Other() DateOrder {
	if o == DayFirst {
		return MonthFirst
	}
	return DayFirst
}

// Words names the order within a sentence.
func (o DateOrder) Words() string {
	if o == DayFirst {
		return "day first"
	}
	return "month first"
}

// DateOrderQuestion is the error for a file with dates in both orders. Options.DateOrder answers it.
type DateOrderQuestion struct {
	Text string
}

func (q *DateOrderQuestion) Error() string { return q.Text }
