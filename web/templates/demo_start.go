package templates

import "github.com/facdesk/facdesk/internal/access"

// The demo's own pages.
var (
	ToStart    = Link{Label: "Start here", URL: "/start"}
	ToExamples = Link{Label: "Examples", URL: "/examples"}
)

// FirstCasePath leads to the case that a newcomer is shown first.
const FirstCasePath = "/start/case"

// guidedStart is a role's first few minutes in the demo.
type guidedStart struct {
	role  access.Role
	lead  string
	steps []startStep
	guide string
}

type startStep struct {
	title, text string
	to          Link
}

var firstCaseStep = startStep{
	"See why the lowest rating can lose",
	"Five reinsurers have made offers on one life. The answer is at the top, and the chart sets each rating against its real cost.",
	Link{Label: "Open the case", URL: FirstCasePath},
}

var guidedStarts = []guidedStart{
	{
		role:  access.Underwriter,
		lead:  "You ask reinsurers for offers on applicants in poor health, and place each case at the best rating that still pays.",
		guide: "/help/guide-underwriter",
		steps: []startStep{
			firstCaseStep,
			{
				"Work down your queue",
				"Each row says what a case needs and why, most urgent first. Its button takes you to that step.",
				Link{Label: "Open the queue", URL: "/queue"},
			},
			{
				"Take replies from the mail",
				"The desk has read the reinsurers' messages. Check each reading against its letter, and confirm it.",
				Link{Label: "Open the Inbox", URL: ToInbox.URL},
			},
			{
				"Place a case of your own",
				"Try $2M of Sample Term 20 on a man of 45, rated T4. Send it to Alder, Cedar and Elm, and type their replies: T4, T2, T4.",
				Link{Label: "Open a new case", URL: "/cases/new"},
			},
		},
	},
	{
		role:  access.Actuary,
		lead:  "Every recommendation rests on your products, treaties and profit goal. You keep them, and check that they have held.",
		guide: "/help/guide-actuary",
		steps: []startStep{
			firstCaseStep,
			{
				"Change a treaty",
				"Choose a treaty, and draft a new version or upload its new rates. A draft prices nothing until someone else approves it.",
				Link{Label: "Open the library", URL: "/library"},
			},
			{
				"Review a decision",
				"Overrides wait here, with one in ten of the rest. Each has a workbook of formulas that works out the same profit.",
				Link{Label: "Open the review queue", URL: "/audit"},
			},
			{
				"Ask whether it worked",
				"Saved studies compare the reinsurers, project the policies in force, and set actual deaths against those expected.",
				Link{Label: "Open the studies", URL: ToStudies.URL},
			},
		},
	},
	{
		role:  access.Manager,
		lead:  "You want to know whether shopping cases pays. You also approve exceptions and changes to the rates, and close each month.",
		guide: "/help/guide-manager",
		steps: []startStep{
			{
				"See whether shopping pays",
				"See the gain over taking the lowest rating, what customers paid for it, and which reinsurers earn their place.",
				Link{Label: "Open the dashboard", URL: "/reports"},
			},
			{
				"Approve an override",
				"An underwriter wants to depart from the recommendation. You see the reason, and what it would cost.",
				Link{Label: "Open the approvals", URL: "/queue?all=1&show=approve"},
			},
			{
				"Approve new rates",
				"Cedar has cut its rates. See what that would do to open cases before you let it price anything.",
				Link{Label: "Review the drafts", URL: "/library/drafts"},
			},
			{
				"Close a month",
				"Choose the earliest month that is still open, read its report, and close it. Its report and statements are then final.",
				Link{Label: "Open the months", URL: "/reports/archive"},
			},
		},
	},
	{
		role:  access.Analyst,
		lead:  "Your work starts when a policy is in force. The desk raises each premium, and you tell it what has happened since.",
		guide: "/help/guide-analyst",
		steps: []startStep{
			{
				"Book the monthly extract",
				"Download the page's sample file, and upload it with today's date. You see what it would change before you book it.",
				Link{Label: "Upload an extract", URL: "/extracts/new"},
			},
			{
				"Read the statements",
				"Each reinsurer's statement says what you owe it for the month, or what it owes you, down to each policy.",
				Link{Label: "Open the statements", URL: "/statements"},
			},
			{
				"Collect a claim",
				"A death is waiting. See what the reinsurer owes, send its notice, and record the money as it arrives.",
				Link{Label: "Open the claims", URL: "/claims"},
			},
			{
				"Check another system's bill",
				"The page offers a sample bill that has faults in it. The desk compares each line with the terms that were accepted.",
				Link{Label: "Check a bill", URL: "/bill-checks"},
			},
		},
	},
	{
		role:  access.Auditor,
		lead:  "You check that each decision followed the rules, and that nothing has been altered since. You can read everything.",
		guide: "/help/guide-auditor",
		steps: []startStep{
			{
				"Examine a decision",
				"Choose an override. Its record has the offers, what was recommended, what was chosen, why, and who approved it.",
				Link{Label: "Open the review queue", URL: "/audit"},
			},
			{
				"Check that nothing has been altered",
				"Verify the trail of changes against the data, and have the desk work out every decision again.",
				Link{Label: "Verify the trail", URL: "/audit/verify"},
			},
			{
				"Find out who did what",
				"Filter the log by date, person, case or kind of event, and download the result.",
				Link{Label: "Open the log", URL: "/audit/log"},
			},
		},
	},
	{
		role:  access.Administrator,
		lead:  "You decide who may use the desk, and keep its settings. You see no cases, policies or health details.",
		guide: "/help/guide-administrator",
		steps: []startStep{
			{
				"Add a person",
				"Give a name and an email address, and tick the roles. The desk shows a link at which they choose a password.",
				Link{Label: "Add a user", URL: "/users/new"},
			},
			{
				"Check the settings",
				"The time zone decides when a month ends, and the holidays decide which days count in a reinsurer's reply time.",
				Link{Label: "Open the settings", URL: "/settings"},
			},
			{
				"Connect another system",
				"Add a user that is a program, with only the role that it needs. Then give it a token for the API.",
				Link{Label: "Open the tokens", URL: ToTokens.URL},
			},
		},
	},
}
