package server

import (
	"encoding/json"
	"fmt"
	"net/http"
)

// failure is a named error of the API. docs/hosting.md lists the codes, which the Cloudflare Worker shares.
type failure struct {
	status  int
	Code    string `json:"code"`
	Message string `json:"message"`
	Path    string `json:"path,omitempty"` // of the Spec's key at fault
}

func fail(status int, code, format string, args ...any) *failure {
	return &failure{status: status, Code: code, Message: fmt.Sprintf(format, args...)}
}

var (
	errNotFound = fail(http.StatusNotFound, "not-found", "There is nothing here. Send a Spec to /api/run with POST.")
	errMethod   = fail(http.StatusMethodNotAllowed, "method-not-allowed", "Send a Spec as the body of a POST request.")
	errBusy     = fail(http.StatusServiceUnavailable, "busy", "The server is busy with other runs.")
	errStopping = fail(http.StatusServiceUnavailable, "stopping", "The server is shutting down.")
	errCrashed  = fail(http.StatusInternalServerError, "engine-failed", "The native engine stopped unexpectedly.")
	errMemory   = fail(http.StatusUnprocessableEntity, "too-costly", "This problem needs more than the %d GB of memory that the server allows.", mostMemory>>30)
)

func (f *failure) write(w http.ResponseWriter) {
	if f.status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", "5")
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(f.status)
	_ = json.NewEncoder(w).Encode(map[string]*failure{"error": f}) // it fails only if the client has gone
}
