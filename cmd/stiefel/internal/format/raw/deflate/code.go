package deflate

import "math/bits"

const (
	longest = 15 // bits of a code word
	// quickBits is the length up to which a word is looked up. A larger table
	// serves few more words, and must be filled for each block.
	quickBits = 11
)

// A code is a canonical Huffman code. An entry is 16·symbol + length, or 0 for none.
type code struct {
	quick   [1 << quickBits]uint16 // the entry, by the next bits of the stream
	count   [longest + 1]int       // of the words of each length
	symbols [288]uint16            // in the order of their words
}

// set makes the code with the given length for each symbol, and reports whether
// there is one. It must be complete, unless it is empty or a single bit.
func (c *code) set(lengths []uint8) bool {
	*c = code{}
	for _, n := range lengths {
		c.count[n]++
	}
	var word, place [longest + 2]int // the next of each length
	for n := 1; n <= longest; n++ {
		word[n+1], place[n+1] = 2*(word[n]+c.count[n]), place[n]+c.count[n]
	}
	if used := place[longest+1]; word[longest+1] != 2<<longest && (used > 1 || used != c.count[1]) {
		return false
	}
	for symbol, n := range lengths {
		if n == 0 {
			continue
		}
		c.symbols[place[n]] = uint16(symbol)
		for i := int(bits.Reverse16(uint16(word[n])) >> (16 - n)); n <= quickBits && i < len(c.quick); i += 1 << n {
			c.quick[i] = uint16(symbol)<<4 | uint16(n)
		}
		word[n]++
		place[n]++
	}
	return true
}

// search returns the entry of the word that starts the bits, whatever its length.
func (c *code) search(next uint64) uint16 {
	rank, place := 0, 0 // among the words of length n, and of the first of those
	for n := 1; n <= longest; n++ {
		if rank, next = 2*rank+int(next&1), next>>1; rank < c.count[n] {
			return c.symbols[place+rank]<<4 | uint16(n)
		}
		rank, place = rank-c.count[n], place+c.count[n]
	}
	return 0
}
