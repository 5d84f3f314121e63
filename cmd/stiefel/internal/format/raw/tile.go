package raw

import "iter"

// A file is a sequence of runs: stretches along its fastest axis, whose entries
// lie a fixed step apart in the result. A column is one in MATLAB's order.
type runs struct {
	count, length, step int
	// Run r starts at r%period·minor + r/period·major in the result.
	period, minor, major int
	// If paired, a run is complex entries. Its length counts both parts, and step leads from pair to pair.
	paired bool
}

func (b Block) runs() runs {
	k, n, p := b.Shape.Count, b.Shape.Rows, b.Shape.Cols
	w, paired := b.Shape.Width(), b.Shape.Complex
	switch {
	case b.Order == Fortran && k > 1:
		return runs{count: n * p / w, length: k * w, step: n * p, period: n, minor: p, major: w, paired: paired}
	case b.Order == RowMajor || n == 1 || p == w:
		return runs{count: 1, length: k * n * p, step: 1, period: 1}
	}
	return runs{count: k * p / w, length: n * w, step: p, period: p / w, minor: w, major: n * p, paired: paired}
}

// tileSize is the most entries that move at a time. Their bytes, their values
// and their place in the result should fit the second-level cache together.
const tileSize = 1 << 15

// A tile is the same stretch of several consecutive runs.
type tile struct{ run, runs, from, length int }

// tiles covers the runs. Those too long to come whole come abreast, so that
// each line of the cache in the result is filled at once. With one abreast, the
// tiles are in the order of the file.
func (s runs) tiles(abreast int) iter.Seq[tile] {
	length := min(s.length, tileSize/min(abreast, s.count))
	if s.paired {
		length &^= 1
	}
	abreast = tileSize / length
	return func(yield func(tile) bool) {
		for run := 0; run < s.count; run += abreast {
			for from := 0; from < s.length; from += length {
				if !yield(tile{run, min(abreast, s.count-run), from, min(length, s.length-from)}) {
					return
				}
			}
		}
	}
}

// A placer puts tiles into the result. Several can work on one result.
type placer struct {
	runs
	Type
	result []float64
	values []float64 // scratch
	finite bool      // all that it has placed
}

// place decodes a tile, whose runs follow each other in src.
func (p *placer) place(t tile, src []byte) {
	if p.step == 1 {
		p.finite = p.decode(p.result[t.from:t.from+t.length], src) && p.finite
		return
	}
	if p.values == nil {
		p.values = make([]float64, min(tileSize, len(p.result)))
	}
	values := p.values[:t.runs*t.length]
	p.finite = p.decode(values, src) && p.finite
	inner, outer := t.run%p.period, t.run/p.period
	from := t.from
	if p.paired {
		from /= 2
	}
	for len(values) > 0 {
		dst := p.result[inner*p.minor+outer*p.major+from*p.step:]
		if p.paired {
			for i := range t.length / 2 {
				dst[i*p.step], dst[i*p.step+1] = values[2*i], values[2*i+1]
			}
			inner, values = inner+1, values[t.length:]
		} else if p.minor == 1 && inner+4 <= p.period && len(values) >= 4*t.length {
			scatter4(dst, p.step, values, t.length)
			inner, values = inner+4, values[4*t.length:]
		} else {
			for i, x := range values[:t.length] {
				dst[i*p.step] = x
			}
			inner, values = inner+1, values[t.length:]
		}
		if inner == p.period {
			inner, outer = 0, outer+1
		}
	}
}

// scatter4 writes four runs of length n that are neighbours in the result.
func scatter4(dst []float64, step int, values []float64, n int) {
	a, b, c, d := values[:n], values[n:][:n], values[2*n:][:n], values[3*n:][:n]
	for i := range a {
		row := dst[i*step : i*step+4]
		row[0], row[1], row[2], row[3] = a[i], b[i], c[i], d[i]
	}
}
