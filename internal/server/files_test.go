package server

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestFiles(t *testing.T) {
	s := start(t, "fake", nil)
	const forever = "public, max-age=31536000, immutable"
	marked := strings.Replace(page, "</head>", nativeMark+"</head>", 1)
	for _, c := range []struct{ path, body, contentType, cache string }{
		{"/", marked, "text/html", "no-cache"},
		{"/index.html", marked, "text/html", "no-cache"},
		{"/lessons/", marked + " lessons", "text/html", "no-cache"},
		{"/assets/lab-1.js", string(testSite["assets/lab-1.js"].Data), "text/javascript", forever},
		{"/assets/engine-1.wasm.gz", string(testSite["assets/engine-1.wasm.gz"].Data), "application/gzip", forever},
	} {
		got := s.do("GET", c.path, "")
		if got.status != 200 || got.body != c.body {
			t.Errorf("%s: %d %.80q", c.path, got.status, got.body)
		}
		if h := got.header; !strings.HasPrefix(h.Get("Content-Type"), c.contentType) || h.Get("Cache-Control") != c.cache ||
			h.Get("X-Content-Type-Options") != "nosniff" || h.Get("X-Frame-Options") != "" {
			t.Errorf("%s has headers %v", c.path, h)
		}
		if again := s.do("GET", c.path, "", "If-None-Match", got.header.Get("ETag")); again.status != http.StatusNotModified {
			t.Errorf("%s was sent again, with status %d", c.path, again.status)
		}
	}
	if got := s.do("GET", "/lessons", ""); got.status != http.StatusFound || got.header.Get("Location") != "lessons/" {
		t.Errorf("a folder without its slash: %d %v", got.status, got.header)
	}
	if got := s.do("PUT", "/index.html", "x"); got.status != http.StatusMethodNotAllowed {
		t.Errorf("PUT: %d", got.status)
	}
}

func TestCompressesOnlyWhenAsked(t *testing.T) {
	s := start(t, "fake", nil)
	for accept, want := range map[string]bool{"gzip": true, "br, gzip;q=0.5": true, "identity": false, "gzip; q=0.0": false} {
		got := s.do("GET", "/assets/lab-1.js", "", "Accept-Encoding", accept)
		if (got.header.Get("Content-Encoding") == "gzip") != want || (len(got.body) < 1000) != want {
			t.Errorf("Accept-Encoding %q: %d bytes, %v", accept, len(got.body), got.header)
		}
	}
}

func TestNoRequestReachesTheFileSystem(t *testing.T) {
	parent := t.TempDir()
	folder := filepath.Join(parent, "site")
	write := func(path string) {
		if err := os.WriteFile(path, []byte("private"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.CopyFS(folder, testSite); err != nil {
		t.Fatal(err)
	}
	write(filepath.Join(parent, "outside.txt"))
	if err := os.Symlink(filepath.Join(parent, "outside.txt"), filepath.Join(folder, "link.txt")); err != nil {
		t.Fatal(err)
	}
	s := start(t, "fake", func(c *Config, _ *limits) { c.Site = os.DirFS(folder) })
	write(filepath.Join(folder, "later.txt"))
	for _, path := range []string{"/../outside.txt", "/%2e%2e/outside.txt", "/..%5coutside.txt", "/link.txt", "/later.txt", "/.secret", "/.git/config", "/assets/"} {
		if got := s.do("GET", path, ""); got.status == 200 || strings.Contains(got.body, "private") {
			t.Errorf("%s: %d %q", path, got.status, got.body)
		}
	}
}
