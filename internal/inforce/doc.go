// Package inforce has policies, their dated cessions, their events, and the formula that bills them.
//
// A Record is all that is stored of one policy. Its Course is worked out afresh each time, from the Terms that were accepted and the
// events that stand, in the order of their dates. Reconcile compares the course's lines with those already booked, and gives what is
// still to book: a missing line, or the reversal of one that no longer holds. So a renewal, a late event, a reversal and a corrected
// age all take the same path, nothing is booked twice, and the total does not depend on when anything was entered.
package inforce
