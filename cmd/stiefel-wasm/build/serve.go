package main

import (
	"compress/gzip"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"strings"
)

func serve(dir, address string) error {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return err
	}
	fmt.Printf("The demo is at http://%s/ until you press Ctrl-C.\n", listener.Addr())
	return http.Serve(listener, compress(http.FileServer(http.Dir(dir))))
}

// compress gzips whole files for the clients that take that.
func compress(files http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Vary", "Accept-Encoding")
		if r.Method != http.MethodGet || !takesGzip(r.Header.Get("Accept-Encoding")) {
			files.ServeHTTP(w, r)
			return
		}
		c := &compressor{ResponseWriter: w}
		if files.ServeHTTP(c, r); c.body != nil {
			c.body.Close() // it fails only if the client has gone
		}
	})
}

func takesGzip(accepted string) bool {
	for coding := range strings.SplitSeq(strings.ReplaceAll(accepted, " ", ""), ",") {
		if name, weight, _ := strings.Cut(coding, ";q="); name == "gzip" {
			q, err := strconv.ParseFloat(weight, 64)
			return err != nil || q > 0
		}
	}
	return false
}

// A compressor gzips a response of status 200, and passes any other as it is.
type compressor struct {
	http.ResponseWriter
	body *gzip.Writer
}

func (c *compressor) WriteHeader(status int) {
	if status == http.StatusOK {
		c.Header().Del("Content-Length")
		c.Header().Del("Accept-Ranges")
		c.Header().Set("Content-Encoding", "gzip")
		c.body = gzip.NewWriter(c.ResponseWriter)
	}
	c.ResponseWriter.WriteHeader(status)
}

func (c *compressor) Write(data []byte) (int, error) {
	if c.body == nil {
		return c.ResponseWriter.Write(data)
	}
	return c.body.Write(data)
}
