package main

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/access/signon"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/server"
)

type signOnFlags struct {
	OIDCIssuer       string   `name:"oidc-issuer" placeholder:"URL" help:"${oidc_issuer}"`
	OIDCClientID     string   `name:"oidc-client-id" placeholder:"ID" help:"${oidc_client_id}"`
	OIDCClientSecret string   `name:"oidc-client-secret" placeholder:"SECRET" help:"${oidc_client_secret}"`
	OIDCRole         []string `name:"oidc-role" sep:";" placeholder:"GROUP=ROLE" help:"${oidc_role}"`
	OIDCDeskRoles    bool     `name:"oidc-desk-roles" help:"${oidc_desk_roles}"`
	OIDCGroupsClaim  string   `name:"oidc-groups-claim" default:"${default_groups_claim}" placeholder:"NAME" help:"${oidc_groups_claim}"`
	OIDCScope        []string `name:"oidc-scope" placeholder:"SCOPE" help:"${oidc_scope}"`
	OIDCTrustEmail   bool     `name:"oidc-trust-email" help:"${oidc_trust_email}"`
	OIDCOnly         bool     `name:"oidc-only" help:"${oidc_only}"`
}

var signOnHelp = kong.Vars{
	"default_groups_claim": "groups",

	"oidc_issuer":        "The OpenID Connect provider. Example: --oidc-issuer https://login.example.com/realms/staff",
	"oidc_client_id":     "The desk's client at the provider. Example: --oidc-client-id facdesk",
	"oidc_client_secret": "Best given in the environment. Example: FACDESK_OIDC_CLIENT_SECRET=secret",
	"oidc_role":          "Gives a group's members a role. May repeat, or be joined by semicolons. Example: --oidc-role fac-uw=underwriter",
	"oidc_desk_roles": "Keep roles in the desk, in place of --oidc-role. " +
		"Only people whom an administrator has added can sign on. Example: --oidc-desk-roles",
	"oidc_groups_claim": "The claim that lists groups, in the ID token or UserInfo; ${default_groups_claim} if not given. " +
		"Example: --oidc-groups-claim roles",
	"oidc_scope": "A scope to ask for beside openid, profile and email. Example: --oidc-scope groups",
	"oidc_trust_email": "Let an email claim an existing account when the provider sends no email_verified. " +
		"Example: --oidc-trust-email",
	"oidc_only": "Refuse passwords. Example: --oidc-only",
}

func (f signOnFlags) signOn(site string) (*server.SignOn, error) {
	hasRoles := len(f.OIDCRole) > 0 || f.OIDCDeskRoles
	switch {
	case f.OIDCIssuer == "" && f.OIDCClientID == "" && !hasRoles && !f.OIDCOnly:
		return nil, nil
	case f.OIDCIssuer == "" || f.OIDCClientID == "" || !hasRoles || site == "":
		return nil, errors.New("single sign-on needs --oidc-issuer, --oidc-client-id, --public-url " +
			"and at least one --oidc-role, or --oidc-desk-roles")
	case len(f.OIDCRole) > 0 && f.OIDCDeskRoles:
		return nil, errors.New("roles come from groups or from the desk: give --oidc-role or --oidc-desk-roles, and not both")
	case !safeForSecrets(f.OIDCIssuer):
		return nil, fmt.Errorf("--oidc-issuer must begin with https://, not be %q", f.OIDCIssuer)
	}
	signOn := &server.SignOn{Only: f.OIDCOnly, Provider: &signon.Provider{
		Issuer: f.OIDCIssuer, ClientID: f.OIDCClientID, ClientSecret: f.OIDCClientSecret, RedirectURL: site + server.SignOnCallback,
		Scopes: f.OIDCScope, GroupsClaim: f.OIDCGroupsClaim, TrustEmail: f.OIDCTrustEmail,
	}}
	if f.OIDCDeskRoles {
		signOn.Provider.GroupsClaim = ""
	}
	for _, pair := range f.OIDCRole {
		groupRole, err := parseGroupRole(pair)
		if err != nil {
			return nil, err
		}
		signOn.Roles = append(signOn.Roles, groupRole)
	}
	return signOn, nil
}

func parseGroupRole(pair string) (app.GroupRole, error) {
	equals := strings.LastIndexByte(pair, '=') // a directory's name for a group has others
	role := access.Role(strings.ToLower(strings.TrimSpace(pair[equals+1:])))
	if equals < 1 || !slices.Contains(access.Roles, role) {
		roles := strings.ToLower(access.RoleNames(access.Roles, ", "))
		return app.GroupRole{}, fmt.Errorf("--oidc-role must be GROUP=ROLE, with one of %s, not %q", roles, pair)
	}
	return app.GroupRole{Group: strings.TrimSpace(pair[:equals]), Role: role}, nil
}

// safeForSecrets says whether an address has TLS, or stays on this machine.
func safeForSecrets(address string) bool {
	u, err := url.Parse(address)
	return err == nil && u.Host != "" && (u.Scheme == "https" || u.Scheme == "http" && server.IsLoopback(u.Hostname()))
}
