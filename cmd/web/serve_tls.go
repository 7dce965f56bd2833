package main

import (
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"sync"
)

// certificate follows its files, so that a renewal needs no restart.
type certificate struct {
	certFile, keyFile string
	log               *slog.Logger

	mutex  sync.Mutex
	stamp  string
	loaded *tls.Certificate
}

// cipherSuites are for TLS 1.2. Each has forward secrecy and authenticated encryption.
var cipherSuites = []uint16{
	tls.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256,
	tls.TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384,
	tls.TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256,
	tls.TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256,
	tls.TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384,
	tls.TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256,
}

// tlsSettings is nil when no certificate is given.
func tlsSettings(certFile, keyFile string, log *slog.Logger) (*tls.Config, error) {
	if certFile == "" && keyFile == "" {
		return nil, nil
	}
	if certFile == "" || keyFile == "" {
		return nil, errors.New("--tls-cert and --tls-key go together")
	}
	c := &certificate{certFile: certFile, keyFile: keyFile, log: log}
	if _, err := c.get(nil); err != nil {
		return nil, err
	}
	return &tls.Config{GetCertificate: c.get, MinVersion: tls.VersionTLS12, CipherSuites: cipherSuites}, nil
}

func (c *certificate) get(*tls.ClientHelloInfo) (*tls.Certificate, error) {
	stamp := "seen"
	for _, path := range []string{c.certFile, c.keyFile} {
		if info, err := os.Stat(path); err == nil {
			stamp += fmt.Sprint(" ", info.ModTime(), info.Size())
		}
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if stamp != c.stamp {
		c.stamp = stamp
		pair, err := tls.LoadX509KeyPair(c.certFile, c.keyFile)
		switch {
		case err == nil:
			c.loaded = &pair
		case c.loaded == nil:
			return nil, fmt.Errorf("--tls-cert and --tls-key cannot be used: %w", err)
		default:
			c.log.Warn("the changed certificate cannot be used, so the last one stays", "error", err)
		}
	}
	return c.loaded, nil
}
