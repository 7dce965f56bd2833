package signon

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"
)

// Identity is who the provider says that someone is.
type Identity struct {
	Issuer, Subject, Name, Email string
	EmailVerified                bool
	// Groups is nil when the provider left the claim out, as many do for someone in none.
	Groups []string
	// UserInfoFault says why UserInfo could not be read, when it was asked only for an email.
	UserInfoFault error
}

// claims is what an ID token or UserInfo says of a person.
type claims struct {
	Name     string          `json:"name"`
	Username string          `json:"preferred_username"`
	Email    string          `json:"email"`
	Verified json.RawMessage `json:"email_verified"` // some providers put it in quotes
	Party    string          `json:"azp"`
	// Entra sends one of these two in place of the groups of someone who is in too many.
	Elsewhere map[string]string `json:"_claim_names"`
	HasGroups json.RawMessage   `json:"hasgroups"`

	groups json.RawMessage
}

func isTrue(value json.RawMessage) bool { return string(value) == "true" || string(value) == `"true"` }

func isAbsent(value json.RawMessage) bool { return len(value) == 0 || string(value) == "null" }

// claimSource is an ID token or UserInfo.
type claimSource interface{ Claims(into any) error }

func (p *Provider) readClaims(source claimSource) (claims, error) {
	var read claims
	var byName map[string]json.RawMessage // the groups' claim has whatever name the company gave it
	if err := source.Claims(&read); err != nil {
		return claims{}, err
	}
	if err := source.Claims(&byName); err != nil {
		return claims{}, err
	}
	read.groups = byName[p.GroupsClaim]
	return read, nil
}

// identify takes what the ID token says, and asks UserInfo for what it leaves out.
func (p *Provider) identify(ctx context.Context, described *oidc.Provider, token *oidc.IDToken, access *oauth2.Token) (Identity, error) {
	said, err := p.readClaims(token)
	if err != nil {
		return Identity{}, fmt.Errorf("its ID token cannot be read (%w)", err)
	}
	issuedToUs := said.Party == p.ClientID || said.Party == "" && len(token.Audience) <= 1
	if token.Subject == "" || !issuedToUs {
		return Identity{}, errors.New("its ID token names nobody, or was issued to another party")
	}
	id := Identity{Issuer: token.Issuer, Subject: token.Subject}
	lacksGroups := p.GroupsClaim != "" && isAbsent(said.groups)
	lacksEmail := said.Email == "" || isAbsent(said.Verified) && !p.TrustEmail
	if (lacksGroups || lacksEmail) && described.UserInfoEndpoint() != "" {
		more, err := p.userInfo(ctx, described, token.Subject, access)
		if err != nil && lacksGroups && !said.withholds(p.GroupsClaim) {
			return Identity{}, fmt.Errorf("its ID token lists no groups, and %w. Your roles and tokens are unchanged", err)
		}
		id.UserInfoFault = err
		said.fillFrom(more)
	}
	id.Name = cmp.Or(said.Name, said.Username, said.Email)
	id.Email = said.Email
	id.EmailVerified = isTrue(said.Verified) || isAbsent(said.Verified) && p.TrustEmail
	if p.GroupsClaim != "" {
		id.Groups, err = said.groupList(p.GroupsClaim)
	}
	return id, err
}

func (p *Provider) userInfo(ctx context.Context, described *oidc.Provider, subject string, access *oauth2.Token) (claims, error) {
	info, err := described.UserInfo(ctx, oauth2.StaticTokenSource(access))
	if err != nil {
		return claims{}, fmt.Errorf("the provider's UserInfo cannot be read (%.200s)", redact(err.Error(), access.AccessToken))
	}
	if info.Subject != subject {
		return claims{}, errors.New("the provider's UserInfo is about another person")
	}
	read, err := p.readClaims(info)
	if err != nil {
		return claims{}, fmt.Errorf("the provider's UserInfo cannot be read (%w)", err)
	}
	return read, nil
}

func (c *claims) fillFrom(more claims) {
	c.Name = cmp.Or(c.Name, more.Name)
	c.Username = cmp.Or(c.Username, more.Username)
	// A word on whether an email is verified holds only for the email that it came with.
	if c.Email == "" || isAbsent(c.Verified) && strings.EqualFold(c.Email, more.Email) {
		c.Email = more.Email
		c.Verified = more.Verified
	}
	if isAbsent(c.groups) {
		c.groups = more.groups
	}
	if c.Elsewhere == nil {
		c.Elsewhere = more.Elsewhere
	}
}

// withholds says that the person has groups which the provider did not list.
func (c *claims) withholds(groupsClaim string) bool {
	return c.Elsewhere[groupsClaim] != "" || groupsClaim == "groups" && isTrue(c.HasGroups)
}

// groupList fails when the groups are unknown. Taking that for "in no group" would revoke the person's tokens for good.
func (c *claims) groupList(groupsClaim string) ([]string, error) {
	if isAbsent(c.groups) && c.withholds(groupsClaim) {
		return nil, errors.New("you are in too many groups for the identity provider to list them. " +
			"Ask your IT department to have it send only this desk's groups. Your roles and tokens are unchanged")
	}
	if isAbsent(c.groups) {
		return nil, nil
	}
	var list []string
	if json.Unmarshal(c.groups, &list) == nil {
		return list, nil
	}
	var sole string
	if json.Unmarshal(c.groups, &sole) == nil {
		return []string{sole}, nil
	}
	return nil, fmt.Errorf("the provider's claim %q is not a list of names. Your roles and tokens are unchanged", groupsClaim)
}
