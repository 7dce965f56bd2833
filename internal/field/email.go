package field

import "net/mail"

// CheckEmail requires a bare address.
func CheckEmail(ps *Problems, name, email string) {
	if address, err := mail.ParseAddress(email); err != nil || address.Address != email || len(email) > 254 {
		ps.Add(name, "must be an email address, such as name@example.com")
	}
}
