package main

import (
	"bytes"
	"compress/gzip"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"
)

func TestCompress(t *testing.T) {
	content := bytes.Repeat([]byte("\x00asm"), 1000)
	handler := compress(http.FileServerFS(fstest.MapFS{"stiefel.wasm": {Data: content}}))
	for _, c := range []struct {
		path, accepted, span string
		status               int
		gzipped              bool
		want                 []byte
	}{
		{"/stiefel.wasm", "br, gzip", "", 200, true, content},
		{"/stiefel.wasm", "gzip; q=0.5", "", 200, true, content},
		{"/stiefel.wasm", "gzip;q=0", "", 200, false, content},
		{"/stiefel.wasm", "", "", 200, false, content},
		{"/stiefel.wasm", "gzip", "bytes=1-3", 206, false, []byte("asm")},
		{"/missing", "gzip", "", 404, false, []byte("404 page not found\n")},
	} {
		request, response := httptest.NewRequest(http.MethodGet, c.path, nil), httptest.NewRecorder()
		request.Header.Set("Accept-Encoding", c.accepted)
		request.Header.Set("Range", c.span)
		handler.ServeHTTP(response, request)

		var body io.Reader = response.Body
		gzipped := response.Header().Get("Content-Encoding") == "gzip"
		if gzipped {
			if length := response.Header().Get("Content-Length"); length != "" {
				t.Errorf("%s for %q: the length of the plain file, %s, is still given", c.path, c.accepted, length)
			}
			var err error
			if body, err = gzip.NewReader(body); err != nil {
				t.Fatal(err)
			}
		}
		got, err := io.ReadAll(body)
		if err != nil || response.Code != c.status || gzipped != c.gzipped || !bytes.Equal(got, c.want) {
			t.Errorf("%s for %q: status %d, gzipped %t, %d bytes, error %v", c.path, c.accepted, response.Code, gzipped, len(got), err)
		}
	}
}

func TestCheckFolder(t *testing.T) {
	for _, c := range []struct {
		name, text string
		ok         bool
	}{
		{"package.json", manifest, true},
		{"package.json", `{"name": "mine"}`, false},
		{"index.html", "", false},
	} {
		dir := t.TempDir()
		if checkFolder(dir) != nil || checkFolder(filepath.Join(dir, "new")) != nil {
			t.Fatal("an empty folder or a new one is refused")
		}
		if err := os.WriteFile(filepath.Join(dir, c.name), []byte(c.text), 0o666); err != nil {
			t.Fatal(err)
		}
		if err := checkFolder(dir); (err == nil) != c.ok {
			t.Errorf("with %s holding %q: error %v", c.name, c.text, err)
		}
	}
}

func TestJoinSegments(t *testing.T) {
	module := func(segments ...[]byte) []byte {
		data := append([]byte{byte(len(segments))}, slices.Concat(segments...)...)
		return slices.Concat([]byte("\x00asm\x01\x00\x00\x00"), []byte{dataSection, byte(len(data))}, data, []byte("\x00\x02\x01x"))
	}
	at := func(address, data string) []byte {
		return slices.Concat([]byte("\x00\x41"+address+"\x0b"), []byte{byte(len(data))}, []byte(data))
	}
	// The addresses 64, 69 and 1024, as signed numbers.
	first, near, far := at("\xc0\x00", "ab"), at("\xc5\x00", "c"), at("\x80\x08", "d")

	got, want := joinSegments(module(far, first, near)), module(at("\xc0\x00", "ab\x00\x00\x00c"), far)
	if !bytes.Equal(got, want) {
		t.Errorf("got  % x\nwant % x", got, want)
	}
	for name, wasm := range map[string][]byte{
		"overlapping": module(first, near, first),
		"passive":     module(first, near, []byte("\x01\x01e")),
		"cut short":   module(first, near)[:20],
	} {
		if got := joinSegments(wasm); !bytes.Equal(got, wasm) {
			t.Errorf("a module that is %s became % x", name, got)
		}
	}
}
