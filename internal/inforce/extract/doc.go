// Package extract compares the policy system's monthly extract with the desk's policies, and plans the events that it implies.
//
// Plan matches each Row to a policy by a Summary, which is cheap to load for a whole block. Only where the two differ does it load the
// policy's record, and try the events on a copy. The Preview has the Steps to book, and a Problem for each row that implies none safely.
// The steps are stored in Parts, and booked in batches that leave Outcomes in their place.
package extract
