package storetest

import (
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"strings"
)

// A Kind is what a request asks for, in either protocol.
type Kind string

const (
	List   Kind = "list"
	Stat   Kind = "stat"
	Get    Kind = "get"
	Put    Kind = "put" // or any step of an upload in parts
	Copy   Kind = "copy"
	Delete Kind = "delete"
)

func kindOf(r *http.Request) Kind {
	path := r.URL.EscapedPath()
	switch {
	case r.Method == http.MethodDelete:
		return Delete
	case r.Header.Get("X-Amz-Copy-Source") != "" || strings.Contains(path, "/rewriteTo/"):
		return Copy
	case r.Method == http.MethodPut || r.Method == http.MethodPost:
		return Put
	case r.URL.Query().Has("prefix"):
		return List
	case r.Method == http.MethodHead || strings.HasPrefix(path, "/storage/v1/"):
		return Stat
	}
	return Get
}

// A Request is on its way to the store.
type Request struct {
	*http.Request
	Kind Kind

	w        http.ResponseWriter
	store    http.Handler
	answered bool
}

// Reply answers in place of the store.
func (r *Request) Reply(status int, body string) {
	r.answered = true
	io.Copy(io.Discard, r.Body)
	r.w.WriteHeader(status)
	io.WriteString(r.w, body)
}

// Hang sends nothing more, and returns when the client has gone.
func (r *Request) Hang() {
	r.answered = true
	io.Copy(io.Discard, r.Body) // Until then the server does not watch the connection.
	<-r.Context().Done()
}

// SendPart sends the store's reply with at most n bytes of its body. If that is not
// all, the connection is dropped when the hook returns. It reports whether it will be.
func (r *Request) SendPart(n int) (cut bool) {
	r.answered = true
	reply := httptest.NewRecorder()
	r.store.ServeHTTP(reply, r.Request)
	maps.Copy(r.w.Header(), reply.Header())
	r.w.WriteHeader(reply.Code)
	r.w.Write(reply.Body.Next(n)) // The server hangs up if this is short of Content-Length.
	http.NewResponseController(r.w).Flush()
	return reply.Body.Len() > 0
}
