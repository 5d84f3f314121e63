package raw

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestFeedKeepsTheOrderOfBytes(t *testing.T) {
	const text = "bytes and blocks take turns"
	for size := range 9 {
		feed := NewFeed(iotest.DataErrReader(strings.NewReader(text)), size)
		var got []byte
		c, err := feed.ReadByte()
		for ; err == nil; c, err = feed.ReadByte() {
			block := make([]byte, 3)
			n, _ := io.ReadFull(feed, block)
			got = append(append(got, c), block[:n]...)
		}
		if string(got) != text || err != io.EOF {
			t.Errorf("size %d: got %q, %v", size, got, err)
		}
	}
}
