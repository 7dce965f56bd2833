package desk

import "time"

// Wait is how long a queued mail rests after its last try.
func (m Mail) Wait() time.Duration {
	tries := time.Duration(max(m.Tries, 1))
	return tries * tries * tries * tries * time.Second
}

// AskedFor says that a person is waiting to see how this try goes: it is a test, or was queued again after it failed.
func (m Mail) AskedFor() bool { return m.Tries == 0 && (m.Kind == TestMail || m.TriedAt != nil) }

// NoteMailOutcome records how a notice's mail ended. One that was cancelled on its way has reached the reinsurer all
// the same, so the case shows it as sent.
func (c *Case) NoteMailOutcome(act Act, n *Notice, state MailState) {
	switch {
	case state == MailSent && n.SentOn == 0:
		n.Cancelled = false
		c.MarkMailed(act, n)
	case state == MailFailed && n.Due():
		c.MarkUnmailed(n)
	}
}
