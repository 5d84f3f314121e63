package text

import (
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// A picker collects some columns of a table, and ignores what the others hold.
type picker struct {
	*sheet
	format.Choice
	stack
	opts         format.Options
	store, times format.Store
	decimals     decimals
	cells        []cell
	last         line
}

// readColumns reads the chosen columns of the sample and of all further lines.
func readColumns(s *source, sample []line, sheet *sheet, choice format.Choice, opts format.Options) ([]format.Reading, error) {
	p := &picker{sheet: sheet, Choice: choice, opts: opts, store: format.NewStore(opts), times: format.NewStore(opts)}
	// Words in other columns may have made a first row look like a header.
	for opts.Labels == "" && p.skip > 0 && p.isRow(p.lines[p.skip-1]) {
		p.skip--
	}
	for _, l := range sample[p.skip:] {
		if err := p.add(l); err != nil {
			return nil, err
		}
	}
	for b := new(batch); ; {
		end := b.fill(s)
		if err := p.addBatch(b); err != nil {
			return nil, err
		} else if end == io.EOF {
			break
		} else if end != nil {
			return nil, end
		}
	}
	if err := s.checkWhole(); err != nil {
		return nil, err
	}
	return p.readings()
}

func (p *picker) isRow(cells []cell) bool {
	return len(cells) == p.width && !p.isNumberedHeader(cells) &&
		!slices.ContainsFunc(p.Columns, func(j int) bool { return !cells[j].kind().number() })
}

// addBatch is add for each line. Once a table is known to have decimal points,
// an ordinary row has nothing to tell but its numbers.
func (p *picker) addBatch(b *batch) error {
	used := p.Columns
	if p.Times >= 0 {
		used = append(slices.Clip(used), p.Times)
	}
	// A line too short for its numbers must not take memory for them.
	ahead := p.decimals.mark == '.' && len(b.lines)*len(used) <= 1<<20
	if ahead {
		b.parse(p.sheet, used)
	}
	for i, l := range b.lines {
		var err error
		if ahead && !math.IsNaN(b.values[i*len(used)]) {
			err = p.addParsed(l, b.values[i*len(used):][:len(used)])
		} else {
			err = p.add(l)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *picker) addParsed(l line, values []float64) error {
	p.last = l
	for i, x := range values {
		store := &p.store
		if i == len(p.Columns) {
			store = &p.times
		}
		if err := store.Add(x); err != nil {
			return lex.ErrorAt(l.number, "%w", err)
		}
	}
	return p.beginRow(l)
}

func (p *picker) add(l line) error {
	p.last = l
	if p.cells = fields(p.cells, l, p.separator); !p.fits(p.cells) {
		if plain := split(nil, l.text, p.separator); p.fits(plain) { // without its comment
			p.cells = plain
		} else {
			return lex.ErrorAt(l.number, "the row has %s, but others have %d", lex.Plural(len(p.cells), "cell"), p.width)
		}
	}
	if err := p.beginRow(l); err != nil {
		return err
	}
	for _, j := range p.Columns {
		if err := p.addCell(&p.store, l, j); err != nil {
			return err
		}
	}
	if p.Times >= 0 {
		return p.addCell(&p.times, l, p.Times)
	}
	return nil
}

func (p *picker) addCell(store *format.Store, l line, j int) error {
	text := ""
	if j < len(p.cells) {
		text = p.cells[j].text
	}
	x, k := parseNumber(text)
	if !k.number() && strings.Contains(text, " #") {
		text, _, _ = strings.Cut(text, " #")
		x, k = parseNumber(trim(text))
	}
	if !k.number() {
		return lex.ErrorAt(l.number, "cell %d %s", j+1, lex.Fault(text))
	}
	if k == fraction {
		if err := p.decimals.note(text, l.number, p.opts.Decimal); err != nil {
			return err
		}
	}
	if err := store.Add(x); err != nil {
		return lex.ErrorAt(l.number, "%w", err)
	}
	return nil
}

var summary = regexp.MustCompile(`^(?i:(grand )?totals?|sum|summe|gesamt):?$`)

// readings returns the table, and the table without its first row if that may number the columns.
func (p *picker) readings() ([]format.Reading, error) {
	a, err := p.array(&p.store, &p.decimals)
	if err != nil {
		return nil, err
	}
	if label := fields(nil, p.last, p.separator)[0].text; summary.MatchString(label) && a.Rows > 1 {
		return nil, lex.ErrorAt(p.lastLine, "the last row is labelled %s, so it is not data; remove it", lex.Excerpt(label))
	}
	all := format.Reading{Array: a, Times: p.times.Data(), Names: p.Names(p.Columns), Line: p.firstLine, Labels: format.NoLabels}
	top := slices.DeleteFunc(slices.Clone(p.lines[p.skip]), func(c cell) bool { return !c.kind().number() })
	if a.List || a.Rows < 2 || p.opts.Labels != "" || p.opts.Dry || len(top) < 2 || !countsUp(top) {
		return []format.Reading{all}, nil
	}
	body := all
	body.Rows, body.Data, body.Times = a.Rows-1, a.Data[a.Cols:], all.Times[min(1, len(all.Times)):]
	body.Header, body.Strained, body.Labels = true, p.Headers != nil, format.Header
	return []format.Reading{all, body}, nil
}
