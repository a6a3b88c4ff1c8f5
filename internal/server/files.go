// Package server is the HTTP handler behind "make serve" and "proxlab serve".
package server

import (
	"io/fs"
	"net/http"
)

// Files serves a built site.
func Files(site fs.FS) http.Handler { return http.FileServerFS(site) }
