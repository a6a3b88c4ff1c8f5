package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const (
	shutdownGrace = 3 * time.Second
	// windowsAddressInUse is WSAEADDRINUSE, which package syscall does not name.
	windowsAddressInUse = syscall.Errno(10048)
)

// ErrPortTaken is wrapped by the error of [Serve] when another program has the port.
var ErrPortTaken = errors.New("another program, perhaps another proxlab, is using that port")

// Serve prints the server's URL to out, and serves until ctx ends. It then stops its engines, lets the
// replies under way finish, and returns nil.
func Serve(ctx context.Context, config Config, out io.Writer) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	server, waitForEngines, err := newServer(ctx, config, limitsFor(config))
	if err != nil {
		return err
	}
	listener, err := listen(config.Listen)
	if err != nil {
		return err
	}
	_, _ = io.WriteString(out, greeting(listener.Addr().(*net.TCPAddr), ownAddresses)) // the server works unseen too
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err = <-failed:
	case <-ctx.Done():
	}
	cancel()
	grace, giveUp := context.WithTimeout(context.Background(), shutdownGrace)
	defer giveUp()
	if server.Shutdown(grace) != nil {
		_ = server.Close() // only stalled clients are left
	}
	waitForEngines()
	return err
}

func listen(address string) (net.Listener, error) {
	if _, err := strconv.Atoi(address); err == nil {
		address = ":" + address
	}
	host, port, err := net.SplitHostPort(address)
	if _, badPort := strconv.ParseUint(port, 10, 16); err != nil || badPort != nil {
		return nil, fmt.Errorf("the address must be HOST:PORT with a port up to 65535, such as %s, but is %q", DefaultAddress, address)
	}
	address = net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port)
	listener, err := net.Listen("tcp", address)
	switch {
	case err == nil:
		return listener, nil
	case errors.Is(err, syscall.EADDRINUSE), errors.Is(err, windowsAddressInUse):
		err = ErrPortTaken
	case errors.Is(err, os.ErrPermission):
		err = errors.New("the system reserves that port; try one above 1023")
	case errors.Is(err, syscall.EADDRNOTAVAIL):
		err = errors.New("that is not an address of this machine; 0.0.0.0 stands for all of them")
	}
	return nil, fmt.Errorf("cannot listen on %s: %w", address, err)
}

// greeting says where the site is: for a classroom, also at each address that others can reach.
func greeting(bound *net.TCPAddr, others func() []net.IP) string {
	urlOf := func(ip net.IP) string {
		return "http://" + net.JoinHostPort(ip.String(), strconv.Itoa(bound.Port)) + "/"
	}
	lines := []string{"proxlab is at " + urlOf(bound.IP)}
	if bound.IP.IsUnspecified() {
		lines[0] = "proxlab is at " + urlOf(net.IPv4(127, 0, 0, 1))
		for _, ip := range others() {
			lines = append(lines, "Others can open "+urlOf(ip))
		}
	}
	if !bound.IP.IsLoopback() {
		lines = append(lines, "Anyone who can reach this machine can run computations on it.")
	}
	return strings.Join(append(lines, "Press Ctrl-C to stop.\n"), "\n")
}

func ownAddresses() (ips []net.IP) {
	addresses, _ := net.InterfaceAddrs() // without them the greeting is only shorter
	for _, address := range addresses {
		if network, ok := address.(*net.IPNet); ok && network.IP.To4() != nil && network.IP.IsGlobalUnicast() {
			ips = append(ips, network.IP)
		}
	}
	return ips
}
