package access

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/field"
)

func userWith(roles ...Role) User {
	return User{Person: Person{ID: 1, Name: "Uma"}, Email: "uma@example.com", Roles: roles}
}

func fieldsOf(problems field.Problems) []string {
	var names []string
	for _, problem := range problems {
		names = append(names, problem.Field)
	}
	return names
}

var allPermissions = []Permission{
	SignedIn, ReadCases, WorkCases, ReassignCases, ApproveOverrides, ReviewDecisions, EraseLives, ReadReports, CloseMonths,
	ReadLibrary, EditLibrary, ApproveLibrary, ReadStudies, RunStudies, ReadTrail, ReadUsers, Administer,
	ReadPolicies, AdministerPolicies, ReadStatements, PrepareReconsiderations,
}

func TestWhatEachRoleMayDo(t *testing.T) {
	allowed := map[Role][]Permission{
		Underwriter: {SignedIn, ReadCases, WorkCases, ReassignCases, ReadLibrary, ReadPolicies, PrepareReconsiderations},
		Actuary: {
			SignedIn, ReadCases, ApproveOverrides, ReviewDecisions, ReadReports,
			ReadLibrary, EditLibrary, ApproveLibrary, ReadStudies, RunStudies, ReadTrail, ReadPolicies, ReadStatements,
		},
		Manager: {
			SignedIn, ReadCases, ReassignCases, ApproveOverrides, EraseLives, ReadReports, CloseMonths,
			ReadLibrary, ApproveLibrary, ReadStudies, ReadTrail, ReadPolicies, ReadStatements,
		},
		Auditor:       {SignedIn, ReadCases, ReadReports, ReadLibrary, ReadStudies, ReadTrail, ReadUsers, ReadPolicies, ReadStatements},
		Administrator: {SignedIn, ReadUsers, Administer},
		Analyst:       {SignedIn, ReadLibrary, ReadPolicies, AdministerPolicies, ReadStatements, PrepareReconsiderations},
	}
	for _, role := range Roles {
		user := userWith(role)
		for _, permission := range allPermissions {
			assert.Equal(t, slices.Contains(allowed[role], permission), user.Can(permission), "%s: %s", role, permission)
		}
	}
}

func TestRolesAddUp(t *testing.T) {
	user := userWith(Underwriter, Administrator)
	assert.True(t, user.Can(WorkCases))
	assert.True(t, user.Can(Administer))
	assert.False(t, user.Can(ApproveOverrides))
	assert.False(t, user.Can("do something that nobody has ruled on"))
}

func TestWithoutAWorkingRoleNothingIsAllowed(t *testing.T) {
	disabled := userWith(Roles...)
	disabled.Disabled = true
	for _, user := range []User{disabled, userWith(), userWith("owner")} {
		for _, permission := range allPermissions {
			assert.False(t, user.Can(permission), "%v: %s", user.Roles, permission)
		}
	}
}

func TestWhatIsWrongWithAnAccount(t *testing.T) {
	for _, test := range []struct {
		name   string
		change func(*User)
		want   []string
	}{
		{"nothing", func(*User) {}, nil},
		{"a blank name", func(u *User) { u.Name = " " }, []string{"name"}},
		{"a long name", func(u *User) { u.Name = strings.Repeat("é", 201) }, []string{"name"}},
		{"a name around the email", func(u *User) { u.Email = "Uma <uma@example.com>" }, []string{"email"}},
		{"no role", func(u *User) { u.Roles = nil }, []string{"roles"}},
		{"an unknown role", func(u *User) { u.Roles = []Role{"owner"} }, []string{"roles"}},
		{"everything", func(u *User) { *u = User{} }, []string{"name", "email", "roles"}},
	} {
		user := userWith(Underwriter)
		test.change(&user)
		assert.Equal(t, test.want, fieldsOf(user.Problems()), test.name)
	}
}

func TestSingleSignOnMayLeaveAUserWithNoRole(t *testing.T) {
	user := userWith()
	user.Subject = "u-1"
	assert.Empty(t, user.Problems())
}

func TestWhoCannotHaveAPassword(t *testing.T) {
	assert.Empty(t, (&User{}).WhyNoPassword())
	assert.Contains(t, (&User{Disabled: true}).WhyNoPassword(), "is disabled")
	assert.Contains(t, (&User{Program: true}).WhyNoPassword(), "is a program")
	assert.Contains(t, (&User{Subject: "u-1"}).WhyNoPassword(), "uses single sign-on")
}
