package json

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/lex"
)

// The members by which other programs declare the shape of a matrix.
var (
	shapeKeys  = []string{"shape", "dim", "dims", "dimensions", "size"}
	heightKeys = []string{"rows", "nrow", "nrows", "height"}
	widthKeys  = []string{"cols", "columns", "ncol", "ncols", "width"}
)

var (
	digits    = regexp.MustCompile(`\d+`)
	sizesText = regexp.MustCompile(`^["(\[]*\d+([ ,x×]+\d+)*[,\])"]*$`) // such as [3,2] or "3x2"
)

// declaredShape returns the sizes of the data, given those of their nesting, if
// the object's other members bear them out. Flat data take a declared shape only
// where their order cannot matter: NumPy flattens by rows, and R and Julia by columns.
func declaredShape(said map[string]string, nesting []int) ([]int, error) {
	flat, shape := len(nesting) == 1, nesting
	for _, name := range slices.Concat(shapeKeys, heightKeys, widthKeys) {
		text, given := said[name]
		sizes, whole := sizesIn(text), slices.Contains(shapeKeys, name)
		isList := whole && (len(sizes) > 1 || len(sizes) == 1 && text[0] == '[')
		var unordered bool
		switch {
		case !given || !flat && !isList: // beside rows, a lone "dim" may mean anything
		case isList && flat && len(longAxes(sizes)) > 1:
			unordered = true
		case isList && !slices.Equal(longAxes(sizes), longAxes(nesting)):
			return nil, fmt.Errorf("%q is %s, but the data are %s", name, lex.Excerpt(text), showSizes(nesting))
		case isList && flat:
			shape = sizes
		case isList:
		case sizes == nil:
			unordered = name == "shape" && text != "null"
		case text[0] == '[': // labels of rows or columns
		case slices.Contains(widthKeys, name):
			unordered = sizes[0] != 1
		default:
			unordered = sizes[0] != nesting[0]
		}
		if unordered {
			return nil, fmt.Errorf("%q is %s, and flat data do not say whether rows or columns come first; "+
				"save the matrix as an array of rows", name, lex.Excerpt(text))
		}
	}
	return shape, nil
}

func showSizes(sizes []int) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(sizes), "[]"), " ", " × ")
}

// sizesIn returns the sizes that a value consists of, or nil if it is something else.
func sizesIn(text string) (sizes []int) {
	if sizesText.MatchString(text) {
		for _, word := range digits.FindAllString(text, -1) {
			size, _ := lex.Size(word)
			sizes = append(sizes, size)
		}
	}
	return sizes
}

// longAxes returns the sizes other than 1.
func longAxes(sizes []int) []int {
	return slices.DeleteFunc(slices.Clone(sizes), func(size int) bool { return size == 1 })
}
