package templates

//go:generate go tool templ generate -log-level warn
