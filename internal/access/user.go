package access

import (
	"slices"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/prose"
)

// Role is a job at the desk. A person may hold several.
type Role string

// The roles.
const (
	Underwriter   Role = "underwriter"
	Actuary       Role = "actuary"
	Manager       Role = "manager"
	Auditor       Role = "auditor"
	Administrator Role = "administrator"
	// Analyst looks after policies once they are issued.
	Analyst Role = "analyst"
	// InboxOnly is for a token alone. It is the part of an underwriter's role that adds mail to the Inbox.
	InboxOnly Role = "inbox"
)

// Roles lists every role that a user may hold.
var Roles = []Role{Underwriter, Actuary, Manager, Auditor, Administrator, Analyst}

// Purpose says what the role comes to the desk for.
func (r Role) Purpose() string {
	return map[Role]string{
		Underwriter:   "Opens cases, enters offers, decides and places",
		Actuary:       "Keeps the library, reviews decisions and approves exceptions",
		Manager:       "Reads and closes the reports, and approves exceptions and the library",
		Auditor:       "Reads everything, verifies the trail, and changes no case",
		Administrator: "Manages users and settings, and sees no cases",
		Analyst:       "Keeps policies in step after issue, follows claims and sends the statements",
		InboxOnly:     "Adds mail to the Inbox, and nothing else",
	}[r]
}

// Permission is something that only some roles may do, worded to follow "may not".
type Permission string

// The permissions.
const (
	SignedIn           Permission = "use the desk"
	ReadCases          Permission = "see cases"
	WorkCases          Permission = "change cases"
	AddMail            Permission = "add mail to the Inbox"
	ReassignCases      Permission = "reassign cases"
	ApproveOverrides   Permission = "approve overrides"
	ReviewDecisions    Permission = "review decisions"
	EraseLives         Permission = "erase a life"
	ReadPolicies       Permission = "see policies"
	AdministerPolicies Permission = "change policies after issue"
	ReadStatements     Permission = "see statements"
	ReadReports        Permission = "see reports"
	CloseMonths        Permission = "close a month"
	ReadLibrary        Permission = "see the library"
	EditLibrary        Permission = "change the library"
	ApproveLibrary     Permission = "approve the library"
	ReadStudies        Permission = "see studies"
	RunStudies         Permission = "run studies"
	ReadTrail          Permission = "read the trail"
	ReadUsers          Permission = "see users and settings"
	Administer         Permission = "manage users and settings"

	// PrepareReconsiderations is all but deciding one, which takes WorkCases.
	PrepareReconsiderations Permission = "prepare a reconsideration"
)

// Holders lists the roles that carry a permission.
func (p Permission) Holders() []Role {
	switch p {
	case SignedIn:
		return Roles
	case ReadCases:
		return []Role{Underwriter, Actuary, Manager, Auditor}
	case ReadLibrary, ReadPolicies:
		return []Role{Underwriter, Actuary, Manager, Auditor, Analyst}
	case AdministerPolicies:
		return []Role{Analyst}
	case PrepareReconsiderations:
		return []Role{Underwriter, Analyst}
	case ReadStatements:
		return []Role{Actuary, Manager, Auditor, Analyst}
	case WorkCases:
		return []Role{Underwriter}
	case AddMail:
		return []Role{Underwriter, InboxOnly}
	case ReassignCases:
		return []Role{Underwriter, Manager}
	case EraseLives, CloseMonths:
		return []Role{Manager}
	case EditLibrary, ReviewDecisions, RunStudies:
		return []Role{Actuary}
	case ApproveOverrides, ApproveLibrary:
		return []Role{Actuary, Manager}
	case ReadTrail, ReadReports, ReadStudies:
		return []Role{Actuary, Manager, Auditor}
	case ReadUsers:
		return []Role{Administrator, Auditor}
	case Administer:
		return []Role{Administrator}
	}
	return nil
}

// Person is who did something. The zero ID is the command line, or the desk itself.
type Person struct {
	ID   int64
	Name string
}

// User is an account.
type User struct {
	Person
	Email       string
	Roles       []Role
	Disabled    bool
	HasPassword bool
	LastSignIn  *time.Time
	Revision    int
	// Issuer and Subject say who this is at the company's identity provider, which then sets the name and the email.
	Issuer, Subject string
	// Program marks an account that has API tokens and never signs in.
	Program bool
	// Digest says that the daily digest is wanted.
	Digest bool
}

// SignsOn says whether the user comes in by single sign-on.
func (u *User) SignsOn() bool { return u.Subject != "" }

// WhyNoPassword says why the user cannot be given a password, or is empty.
func (u *User) WhyNoPassword() string {
	switch {
	case u.Disabled:
		return u.Name + " is disabled, so a link would not work."
	case u.Program:
		return u.Name + " is a program, which has tokens and no password."
	case u.SignsOn():
		return u.Name + " uses single sign-on, and has no password here."
	}
	return ""
}

// Has says whether an enabled user holds a role.
func (u *User) Has(role Role) bool { return !u.Disabled && slices.Contains(u.Roles, role) }

// Can says whether any of the user's roles carries a permission.
func (u *User) Can(p Permission) bool { return slices.ContainsFunc(p.Holders(), u.Has) }

// RoleNames lists the roles in words.
func (u *User) RoleNames() string { return RoleNames(u.Roles, ", ") }

// RoleNames joins roles in words.
func RoleNames(roles []Role, separator string) string {
	names := make([]string, len(roles))
	for i, role := range roles {
		names[i] = prose.Words(role)
	}
	return strings.Join(names, separator)
}

// Problems lists what is wrong with the account.
func (u *User) Problems() field.Problems {
	var ps field.Problems
	ps.RequiredText("name", u.Name, 200)
	field.CheckEmail(&ps, "email", u.Email)
	if !u.SignsOn() { // the provider may take every role away
		ps.Count("roles", len(u.Roles), 1, len(Roles))
	}
	for _, role := range u.Roles {
		field.OneOf(&ps, "roles", role, Roles...)
	}
	return ps
}
