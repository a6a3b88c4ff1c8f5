package server

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"slices"
	"strings"
	"sync"
	"time"
)

const (
	largestSite = 256 << 20
	// nativeMark tells a page that the native engine is on offer, so that it never has to probe a static host.
	nativeMark = `<meta name="proxlab-native" content="api/engine/">`
	// A worker takes its policy from its own script's response, not from the page's <meta>.
	workerPolicy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self'"
)

// contentTypes stands in for the system's table, which on some Windows machines calls scripts plain text.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8",
	".txt": "text/plain; charset=utf-8", ".csv": "text/csv; charset=utf-8", ".json": "application/json",
	".webmanifest": "application/manifest+json", ".svg": "image/svg+xml", ".png": "image/png", ".woff2": "font/woff2",
	".gz": "application/gzip",
}

// site is a built site, read once and whole, so that no request ever reaches the file system.
type site map[string]*file

type file struct {
	content []byte
	digest  string
	gzipped func() []byte // nil if the file is compressed already
}

func readSite(folder fs.FS) (site, error) {
	if _, err := fs.Stat(folder, "index.html"); err != nil {
		return nil, errors.New(`the site's folder has no index.html: give the folder that "make site" writes, dist/site`)
	}
	files, size := site{}, int64(0)
	err := fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		hidden := name != "." && strings.HasPrefix(path.Base(name), ".")
		switch {
		case err != nil:
			return err
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden || !entry.Type().IsRegular():
			return nil
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		if size += info.Size(); size > largestSite {
			return fmt.Errorf("the folder holds over %d MB, which is far more than a built site", largestSite>>20)
		}
		content, err := fs.ReadFile(folder, name)
		files["/"+name] = newFile(path.Ext(name), content)
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("cannot read the site: %w", err)
	}
	return files, nil
}

func newFile(extension string, content []byte) *file {
	if extension == ".html" {
		content = bytes.Replace(content, []byte("</head>"), []byte(nativeMark+"</head>"), 1)
	}
	digest := sha256.Sum256(content)
	f := &file{content: content, digest: fmt.Sprintf("%x", digest[:8])}
	if !slices.Contains([]string{".gz", ".png", ".woff2"}, extension) {
		f.gzipped = sync.OnceValue(func() []byte {
			var packed bytes.Buffer
			writer := gzip.NewWriter(&packed)
			_, _ = writer.Write(content) // writing to memory never fails
			_ = writer.Close()
			return packed.Bytes()
		})
	}
	return f
}

func (s site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		w.Header().Set("Allow", "GET, HEAD")
		http.Error(w, "The site's files can only be read.", http.StatusMethodNotAllowed)
		return
	}
	name := r.URL.Path
	if strings.HasSuffix(name, "/") {
		name += "index.html"
	}
	switch f := s[name]; {
	case f != nil:
		f.serve(w, r, name)
	case s[name+"/index.html"] != nil:
		w.Header().Set("Location", path.Base(name)+"/") // relative, so that it holds behind a proxy's prefix
		w.WriteHeader(http.StatusFound)
	default:
		http.Error(w, "proxlab has no such page. The lab is at /.", http.StatusNotFound)
	}
}

func (f *file) serve(w http.ResponseWriter, r *http.Request, name string) {
	header, extension := w.Header(), path.Ext(name)
	header.Set("Content-Type", "application/octet-stream")
	if contentType, known := contentTypes[extension]; known {
		header.Set("Content-Type", contentType)
	}
	if extension == ".js" {
		header.Set("Content-Security-Policy", workerPolicy)
	}
	header.Set("Cache-Control", "no-cache")
	if strings.HasPrefix(name, "/assets/") { // their names carry their hashes
		header.Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	content, tag := f.content, f.digest
	if f.gzipped != nil {
		header.Set("Vary", "Accept-Encoding")
		if acceptsGzip(r) && r.Header.Get("Range") == "" {
			header.Set("Content-Encoding", "gzip")
			content, tag = f.gzipped(), tag+"-gzip"
		}
	}
	header.Set("ETag", `"`+tag+`"`)
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(content))
}

func acceptsGzip(r *http.Request) bool {
	for coding := range strings.SplitSeq(strings.ReplaceAll(r.Header.Get("Accept-Encoding"), " ", ""), ",") {
		if name, weight, weighted := strings.Cut(coding, ";q="); name == "gzip" {
			return !weighted || strings.Trim(weight, "0.") != ""
		}
	}
	return false
}
