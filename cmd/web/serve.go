package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/server"
)

type serveCommand struct {
	Addr        string   `default:"${default_addr}" placeholder:"HOST:PORT" help:"${serve_addr}"`
	PublicURL   string   `name:"public-url" placeholder:"URL" help:"${serve_public_url}"`
	Proxy       []string `placeholder:"NETWORK" help:"${serve_proxy}"`
	TLSCert     string   `name:"tls-cert" placeholder:"FILE" help:"${serve_tls_cert}"`
	TLSKey      string   `name:"tls-key" placeholder:"FILE" help:"${serve_tls_key}"`
	MetricsAddr string   `placeholder:"HOST:PORT" help:"${serve_metrics_addr}"`
	LogFormat   string   `default:"${default_log_format}" enum:"json,text" placeholder:"json|text" help:"${serve_log_format}"`
	RateLimit   uint     `default:"${default_rate_limit}" placeholder:"N" help:"${serve_rate_limit}"`

	smtpFlags     `group:"Mail"`
	signOnFlags   `group:"Single sign-on"`
	databaseFlags `group:"Database"`
}

var serveHelp = kong.Vars{
	"default_log_format": "json",
	"default_rate_limit": "50",

	"serve_addr": "Where to listen; ${default_addr} if not given. Example: --addr :8080",
	"serve_public_url": "The desk's address in a browser, for links and single sign-on. " +
		"Example: --public-url https://facdesk.example.com",
	"serve_proxy": "A reverse proxy whose X-Forwarded-For, X-Forwarded-Proto and X-Request-Id are believed. " +
		"Example: --proxy 10.0.0.0/8",
	"serve_tls_cert": "Serve HTTPS with this PEM certificate chain. A renewed one is taken up by itself. " +
		"Example: --tls-cert /etc/facdesk/cert.pem",
	"serve_tls_key": "The certificate's private key. Example: --tls-key /etc/facdesk/key.pem",
	"serve_metrics_addr": "Serve Prometheus metrics at /metrics on this address alone. Keep it private. " +
		"Example: --metrics-addr 127.0.0.1:9090",
	"serve_log_format": "How the log on standard error is written; ${default_log_format} if not given. Example: --log-format text",
	"serve_rate_limit": "Requests a second for each user, token or stranger's address; " +
		"${default_rate_limit} if not given, and 0 for no limit. Example: --rate-limit 200",
}

func (c *serveCommand) Run(ctx context.Context, terminal console) error {
	options, err := c.options(terminal)
	if err != nil {
		return err
	}
	mailer, err := c.mailer(options.PublicURL)
	if err != nil {
		return err
	}
	tlsConfig, err := tlsSettings(c.TLSCert, c.TLSKey, options.Log)
	if err != nil {
		return err
	}
	return listen(ctx, c.Addr, func(ctx context.Context, site site) error {
		if tlsConfig != nil {
			site.tls = tlsConfig
			site.url = "https" + strings.TrimPrefix(site.url, "http")
		}
		if c.MetricsAddr != "" {
			site.metrics, err = new(net.ListenConfig).Listen(ctx, "tcp", c.MetricsAddr)
			if err != nil {
				return fmt.Errorf("%w: choose another address with --metrics-addr", err)
			}
			defer site.metrics.Close()
		}
		logged := terminal
		logged.err = slog.NewLogLogger(options.Log.Handler(), slog.LevelInfo).Writer()
		return c.with(ctx, logged, openOptions{folder: "desk", shared: true, upgradeInUse: true}, func(desk *app.App) error {
			desk.MailWith(mailer)
			return c.serve(ctx, terminal, site, desk, options)
		})
	})
}

func (c *serveCommand) serve(ctx context.Context, terminal console, site site, desk *app.App, options server.Options) error {
	link, err := desk.SetupLink(ctx)
	if err != nil {
		return err
	}
	if link != "" && c.OIDCOnly && c.OIDCDeskRoles {
		return errors.New("the desk has no users, so nobody could sign on: " +
			"start once without --oidc-only, and create the first administrator")
	}
	c.logSetupWarnings(ctx, desk, options)
	terminal.say("Facdesk is at %s", site.url)
	if link != "" && !c.OIDCOnly {
		terminal.say("Create the first administrator with this one-time link: %s/welcome/%s", cmp.Or(options.PublicURL, site.url), link)
	}
	return site.serve(ctx, desk, options)
}

func (c *serveCommand) options(terminal console) (options server.Options, err error) {
	options.RequestsPerSecond = int(min(c.RateLimit, 1e6))
	options.Log = slog.New(slog.NewJSONHandler(terminal.err, nil))
	if c.LogFormat == "text" {
		options.Log = slog.New(slog.NewTextHandler(terminal.err, nil))
	}
	for _, proxy := range c.Proxy {
		network, err := parseProxy(proxy)
		if err != nil {
			return options, err
		}
		options.Proxies = append(options.Proxies, network)
	}
	options.PublicURL, err = parsePublicURL(c.PublicURL)
	if err != nil {
		return options, err
	}
	options.SignOn, err = c.signOn(options.PublicURL)
	return options, err
}

// parseProxy takes a single address as a network of one.
func parseProxy(proxy string) (*net.IPNet, error) {
	if address := net.ParseIP(proxy); address.To4() != nil {
		proxy += "/32"
	} else if address != nil {
		proxy += "/128"
	}
	_, network, err := net.ParseCIDR(proxy)
	if err != nil {
		return nil, fmt.Errorf("--proxy must be an address or a network such as 10.0.0.0/8, not %q", proxy)
	}
	return network, nil
}

// parsePublicURL gives the scheme and host, or nothing if none was given.
func parsePublicURL(address string) (string, error) {
	if address == "" {
		return "", nil
	}
	u, err := url.Parse(address)
	if err != nil || !isOrigin(u) {
		return "", fmt.Errorf("--public-url must be like https://facdesk.example.com, with no path, not %q", address)
	}
	return u.Scheme + "://" + u.Host, nil
}

func isOrigin(u *url.URL) bool {
	web := u.Scheme == "http" || u.Scheme == "https"
	bare := strings.Trim(u.Path, "/") == "" && u.RawQuery == "" && u.Fragment == "" && u.User == nil
	return web && bare && u.Host != ""
}

// logSetupWarnings logs what works, but is not how a company should run it.
func (c *serveCommand) logSetupWarnings(ctx context.Context, desk *app.App, options server.Options) {
	if desk.Mailer() == nil {
		options.Log.Info("no mail server is set up, so notices must be sent by hand")
	}
	if host, _, _ := net.SplitHostPort(c.Addr); !server.IsLoopback(host) && c.TLSCert == "" && len(c.Proxy) == 0 {
		options.Log.Warn("serving plain HTTP beyond this machine: give --tls-cert, or name the proxy that does TLS with --proxy")
	}
	if err := desk.CheckKey(ctx); err != nil {
		options.Log.Error("this instance cannot sign checkpoints", "error", err)
	}
	if options.SignOn != nil {
		go func() {
			if _, err := options.SignOn.Provider.Begin(ctx, ""); err != nil && ctx.Err() == nil {
				options.Log.Error("single sign-on does not work yet: check --oidc-issuer", "error", err)
			}
		}()
	}
	if vitals, err := desk.Vitals(ctx); err == nil && vitals.Owner && c.DatabaseURL != "" {
		options.Log.Warn("serving as the database's owner: make a role with less, by facdesk migrate --grant-to ROLE")
	}
}
