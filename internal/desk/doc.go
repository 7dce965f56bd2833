// Package desk has the rules of a case, from its opening to its acceptance. It has no clock and no I/O.
//
// A Case (case.go) changes only through its methods. They take an Act, which says who and when, and note entries for the
// trail, which TakeEvents hands over. After an error the case is not to be stored. In the order of a case's life:
//
//	terms.go, amend.go      opening it, and changing what was applied for
//	terms_fit.go            what its product has no place for: lives, classes and choices of funding
//	automatic*.go           the tests of automatic cover, placing it with a pool, and doubts that arise afterwards
//	shop.go                 sending it to reinsurers, and chasing them
//	paper*.go               its evidence, who was sent which, and each reinsurer's package
//	reading.go, reply.go    reading a reply's words, and recording it as a new version
//	reply_mark.go           what is said of a stored reply: conditions met, a strike, and a choice between alternatives
//	reconfirm.go, expiry.go offers that were made on other terms, or have run out
//	pricing.go              running the engine on the final offers
//	decide.go, override.go  choosing a placement, and approving one that is not the recommendation
//	issue_class.go          an issue class that nobody who takes the risk supports
//	consent.go              a reinsurer's consent to an issue rating above its offer
//	accept.go, issue.go     binding the offers, and putting the policy in force
//	agent_letter.go         telling the agent the terms
//	close.go, reopen.go     ending the case, and taking it back to its offers
//
// The letters to reinsurers are in notice.go, what a case waits for in step.go, and the rule of retention in retention.go.
package desk
