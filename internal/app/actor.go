package app

import "github.com/facdesk/facdesk/internal/access"

// Actor is who gives a command.
type Actor struct {
	access.User
	// Request, if set, names one request. The same again does nothing, and has the same outcome.
	Request string
	// Content is a hash of what the request asks, where Request does not cover that.
	Content string
	// Repeated, if not nil, is set when the request has been seen before.
	Repeated *bool
	// Idle, if not nil, is set when the command found nothing to change.
	Idle *bool
	// Token is the API token that the actor came in with, if any.
	Token *access.APIToken
}

// Operator is someone at the command line. Whoever can reach the database can already do anything.
func Operator(name string) Actor {
	return Actor{User: access.User{Person: access.Person{Name: name + " (command line)"}, Roles: access.Roles}}
}

// systemActor acts when nobody is signed in.
var systemActor = Actor{User: access.User{Roles: access.Roles}}
