package advice

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/words"
)

const (
	// decades is the least ratio of a parameter's largest value to its smallest for which its logarithm is advised.
	decades = 50
	// crowded is the share of the mean distance between nearest sites below which two sites are blamed.
	crowded = 0.1
)

// Misfit returns the note on a field that predicts worse than the mean of its frames, or "".
// The sites are as the field has them: with the logarithm of the parameters in logged, which count from 1.
func Misfit(misfit float64, sites matrix, logged []int) string {
	if misfit <= 1 {
		return ""
	}
	note := fmt.Sprintf("the field may be far off between the sites: its error at a site that is left out is %.3g times the spread of the frames; ", misfit)
	columns := sites.Transpose()
	var wide, all []string
	for j := 1; j <= sites.Cols; j++ {
		isLogged := slices.Contains(logged, j)
		isWide := !isLogged && isEvenerInLogarithm(columns.Row(j-1))
		if isWide {
			wide = append(wide, strconv.Itoa(j))
		}
		if isWide || isLogged {
			all = append(all, strconv.Itoa(j))
		}
	}
	if wide != nil {
		return note + fmt.Sprintf("the values of parameter %s span several orders of magnitude, so try --log-sites %s",
			words.Series(wide, "and"), strings.Join(all, ","))
	}
	if i, j, share := closestSites(columns); share < crowded {
		return note + fmt.Sprintf("sites %d and %d are much closer than the others, which magnifies any noise in their frames, so leave out one of them", i+1, j+1)
	}
	return note + "the frames are noisy, or change too fast for so few sites"
}

// isEvenerInLogarithm reports whether positive values span decades, and their
// median is nearer to the middle of their range after the logarithm is taken.
func isEvenerInLogarithm(values []float64) bool {
	sorted := slices.Compact(slices.Sorted(slices.Values(values)))
	low, median, high := sorted[0], sorted[(len(sorted)-1)/2], sorted[len(sorted)-1]
	if low <= 0 || high < decades*low {
		return false
	}
	return math.Abs(math.Log(median/low)/math.Log(high/low)-0.5) < math.Abs((median-low)/(high-low)-0.5)
}

// closestSites returns the closest two of the sites, which are the columns, once each parameter is
// scaled to its range. Share is their distance over the mean distance from a site to its nearest.
func closestSites(columns matrix) (first, second int, share float64) {
	ranges := make([]float64, columns.Rows)
	for d := range ranges {
		ranges[d] = slices.Max(columns.Row(d)) - slices.Min(columns.Row(d))
	}
	least, total := math.Inf(1), 0.0
	for i := range columns.Cols {
		nearest := math.Inf(1)
		for j := range columns.Cols {
			if i == j {
				continue
			}
			distance := 0.0
			for d, size := range ranges {
				distance = math.Hypot(distance, (columns.At(d, i)-columns.At(d, j))/size)
			}
			nearest = min(nearest, distance)
			if distance < least {
				first, second, least = i, j, distance
			}
		}
		total += nearest
	}
	return first, second, least * float64(columns.Cols) / total
}
