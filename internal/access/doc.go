// Package access says who may do what: users, roles, passwords and tokens.
package access
