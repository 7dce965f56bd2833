package server

import (
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"
)

// clientAddress is the nearest hop that is not one of the named proxies. Whatever lies beyond it is the client's own word.
func (s *server) clientAddress(request *http.Request) string {
	nearest, ok := readHop(request.RemoteAddr)
	if !ok {
		return request.RemoteAddr
	}
	hops := strings.Split(strings.Join(request.Header.Values(echo.HeaderXForwardedFor), ","), ",")
	for _, text := range slices.Backward(hops) {
		hop, ok := readHop(text)
		if !ok || !s.isProxy(nearest) {
			break
		}
		nearest = hop
	}
	return nearest.String()
}

// readHop takes an address with or without a port, which some gateways add.
func readHop(text string) (netip.Addr, bool) {
	text = strings.TrimSpace(text)
	if host, _, err := net.SplitHostPort(text); err == nil {
		text = host
	}
	address, err := netip.ParseAddr(strings.Trim(text, "[]"))
	return address.Unmap().WithZone(""), err == nil
}

func (s *server) isProxy(address netip.Addr) bool {
	return slices.ContainsFunc(s.Proxies, func(network *net.IPNet) bool { return network.Contains(address.AsSlice()) })
}

// proxied says whether the request came straight from a named proxy.
func (s *server) proxied(c echo.Context) bool {
	peer, ok := readHop(c.Request().RemoteAddr)
	return ok && s.isProxy(peer)
}
