package mailfile

func (r *reading) msg([]byte, int) (*mail, error) { return unreadable(PlainText, OtherSort), nil }
func (r *reading) pdf([]byte) (*mail, error)      { return unreadable(PDF, OtherSort), nil }
func rtfBody([]byte) (body, error)                { return body{}, errCharset }
