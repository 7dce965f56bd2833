package db

// Treatment is how verifying covers something that the trail does not seal.
type Treatment string

// The treatments. Whatever has none is sealed.
const (
	// Exempt is not covered at all.
	Exempt Treatment = "exempt"
	// Chained is the trail itself, which is checked by its hashes, seals and signatures.
	Chained Treatment = "chained"
	// Hashed is checked against the hash column beside it, which is sealed.
	Hashed Treatment = "hashed"
	// Derived is checked against the rows that it comes from.
	Derived Treatment = "derived"
)

// Ruling says why a table, or one column, is not sealed.
type Ruling struct {
	Table, Column string
	Treatment     Treatment
	Reason        string
}

// Rulings is the one list of all that is not sealed. docs/trail.md repeats the exemptions, and a test holds it to them.
// Changing the ruling on a released column changes its rows' seals, so the old ruling must still serve the check before an upgrade.
var Rulings = []Ruling{
	{"sessions", "", Exempt, "Each request may write one. The sign-in is in the trail."},
	{"links", "", Exempt, "A link lasts three days at most. Its use is in the trail."},
	{"sign_in_attempts", "", Exempt, "They only slow down guessing, and last a day."},
	{"requests", "", Exempt, "They only keep a request from being done twice, and last a day."},
	{"uploads", "", Exempt, "A file only waits here for its preview. What is saved from it is sealed."},
	{"paper_uploads", "", Exempt, "A paper only waits here until all of it has come in. It is then sealed."},
	{"mails", "", Exempt, "This is the outbox. A notice's text and its sending are sealed with the notice."},
	{"policy_diary", "", Exempt, "It only says when to look at a policy next. What is then billed follows from sealed rows."},
	{"river_*", "", Exempt, "This is the queue of jobs."},
	{"schema_migrations", "", Exempt, "It only holds the schema's version. An upgrade is in the trail."},
	{"users", "last_sign_in", Exempt, "The sign-in is in the trail."},
	{"api_tokens", "used_at", Exempt, "Each call may write it. A change that a token makes names the token."},
	{"cases", "recheck", Exempt, "It only marks work that an upgrade has left for the server."},

	{"trail", "", Chained, "Each entry is hashed with the one before."},
	{"trail_head", "", Chained, "It is where the chain ends."},
	{"trail_private", "", Chained, "An entry has the salted hash of its private text."},
	{"trail_rows", "", Chained, "An entry has the hash of its rows' seals."},
	{"checkpoints", "", Chained, "Each is signed, and has an entry of its own."},

	{"library_versions", "body", Hashed, "It is large."},
	{"worksheets", "body", Hashed, "It is large."},
	{"letters", "data", Hashed, "It is large."},
	{"closed_months", "report", Hashed, "It is large."},
	{"inbox_items", "data", Hashed, "It is large."},
	{"paper_chunks", "data", Hashed, "It is large."},
	{"extract_parts", "body", Hashed, "It is large."},
	{"past_offer_imports", "offers", Hashed, "It is large."},

	{"activity_totals", "", Derived, "It sums activity."},
	{"case_words", "", Derived, "It copies each case's search_text."},
}

// A study is work in hand until it is saved, which gives it a name. Only then is its row sealed.
const studiesTable, studyNameColumn = "studies", "name"

func isSealed(table, column string) bool {
	for _, ruling := range Rulings {
		if ruling.Table == table && ruling.Column == column {
			return false
		}
	}
	return true
}
