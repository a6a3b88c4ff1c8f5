package server

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net"
	"strings"
	"testing"
	"testing/fstest"
	"time"
)

func TestServeStopsCleanlyDuringARun(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	printed, out := io.Pipe()
	config := Config{Site: testSite, Listen: ":0", EngineArgs: []string{"fake-engine"}}
	ended := make(chan error)
	go func() { ended <- errors.Join(Serve(ctx, config, out), out.Close()) }()
	line, _ := bufio.NewReader(printed).ReadString('\n')
	s := testServer{t, strings.TrimSuffix(strings.TrimPrefix(line, "proxlab is at "), "/\n")}
	if !strings.HasPrefix(s.url, "http://127.0.0.1:") {
		t.Fatalf("without a host it should listen on loopback, but printed %q", line)
	}

	config.Listen = strings.TrimPrefix(s.url, "http://")
	if err := Serve(ctx, config, io.Discard); !errors.Is(err, ErrPortTaken) {
		t.Errorf("on the same port: %v", err)
	}

	s.answered("a") // leaves a connection open for the next request
	time.AfterFunc(300*time.Millisecond, stop)
	if got, err := s.try(t.Context(), "POST", "/api/engine/lab/a", "hang"); err == nil && got.failure().Code != "stopping" {
		t.Errorf("the request under way got %d %s", got.status, got.body)
	}
	if err := <-ended; err != nil { // it waits for the engine, which would hang for an hour
		t.Error(err)
	}
}

func TestServeRefusesBadSettings(t *testing.T) {
	for want, config := range map[string]Config{
		"no index.html": {Site: fstest.MapFS{}, Listen: ":0"},
		"HOST:PORT":     {Site: testSite, Listen: "localhost"},
		"up to 65535":   {Site: testSite, Listen: "127.0.0.1:70000"},
	} {
		if err := Serve(t.Context(), config, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestGreetingForAClassroom(t *testing.T) {
	got := greeting(&net.TCPAddr{IP: net.IPv6zero, Port: 8080}, func() []net.IP { return []net.IP{net.IPv4(192, 0, 2, 7)} })
	for _, want := range []string{"proxlab is at http://127.0.0.1:8080/\n", "Others can open http://192.0.2.7:8080/\n", "Anyone who can reach"} {
		if !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}
