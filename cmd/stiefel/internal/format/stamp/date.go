package stamp

import (
	"cmp"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var iso = regexp.MustCompile(`^(\d{4}-\d\d-\d\d)(?:([Tt ])(\d\d:\d\d)(?:(:\d\d)(?:\.(\d{1,18}))?)?( ?(?:[Zz]|UTC|[-+]\d\d(?::?\d\d)?))?)?$`)

// A date is the parts of a stamp in ISO 8601. Those that it lacks are empty.
type date struct {
	separator, clock, seconds, fraction, zone string

	unix, offset int64 // whole seconds since 1970, and east of UTC
}

func splitDate(text string) (d date, ok bool) {
	m := iso.FindStringSubmatch(text)
	if m == nil {
		return d, false
	}
	d = date{separator: m[2], clock: m[3], seconds: m[4], fraction: m[5], zone: m[6]}
	local, err := time.Parse(time.DateTime, m[1]+" "+cmp.Or(d.clock, "00:00")+cmp.Or(d.seconds, ":00"))
	if i := strings.IndexAny(d.zone, "+-"); i >= 0 {
		hhmm, _ := strconv.ParseInt((strings.Replace(d.zone[i:], ":", "", 1) + "00")[:5], 10, 64)
		if size := max(hhmm, -hhmm); size >= 2400 || size%100 >= 60 {
			return d, false
		}
		d.offset = hhmm/100*3600 + hhmm%100*60
	}
	d.unix = local.Unix() - d.offset
	return d, err == nil
}

func (d date) rat() *big.Rat {
	r, _ := new(big.Rat).SetString("0." + d.fraction)
	return r.Add(r, big.NewRat(d.unix, 1))
}

func parseDate(text string) (Stamp, bool) {
	text = strings.Clone(strings.Replace(text, ",", ".", 1))
	d, ok := splitDate(text)
	if !ok {
		return Stamp{}, false
	}
	s := decimal(strconv.FormatInt(d.unix, 10) + "." + d.fraction)
	s.wide = s.wide || d.unix < 0 && d.fraction != "" // the fraction counts forwards even then
	s.text, s.date, s.zoned = text, true, d.zone != ""
	return s, true
}

// dateAt spells so many seconds since 1970 like s. A time outside the years 0 to
// 9999 has no such spelling, and stays a number.
func (s Stamp) dateAt(seconds *big.Rat) Stamp {
	d, _ := splitDate(s.text)
	rounded := seconds.FloatString(9)
	nanos, _ := new(big.Int).SetString(strings.Replace(rounded, ".", "", 1), 10)
	unix, rest := nanos.DivMod(nanos, big.NewInt(1e9), new(big.Int))
	local := time.Unix(unix.Int64()+d.offset, rest.Int64()).UTC()

	fraction := strings.TrimRight(local.Format(".000000000")[1:], "0")
	fraction += strings.Repeat("0", max(0, len(d.fraction)-len(fraction)))
	clock := local.Format(time.TimeOnly)
	switch {
	case fraction != "":
		clock += "." + fraction
	case d.clock == "" && clock == "00:00:00":
		clock = ""
	case d.clock != "" && d.seconds == "":
		clock = strings.TrimSuffix(clock, ":00")
	}
	text := local.Format(time.DateOnly)
	if clock != "" {
		text += cmp.Or(d.separator, "T") + clock + d.zone
	}
	if sum, ok := parseDate(text); ok && unix.BitLen() < 40 {
		return sum
	}
	return decimal(rounded)
}
