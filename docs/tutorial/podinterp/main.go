// Podinterp interpolates the POD bases of the runs in TRAIN, and prints the errors at the
// runs in TEST. Each run is a snapshot matrix in a file named after its parameter, as 0.3.csv.
//
//	podinterp MODES TRAIN TEST
package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/orthoframe/orthoframe/mat"
	"github.com/orthoframe/orthoframe/stiefel"
)

type matrix = mat.Dense[float64]

type run struct {
	parameter        float64
	snapshots, basis matrix
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 4 {
		log.Fatal("usage: podinterp MODES TRAIN TEST")
	}
	modes := must(strconv.Atoi(os.Args[1]))
	train, test := load(os.Args[2], modes), load(os.Args[3], modes)

	var bases []matrix
	var parameters []float64
	for _, r := range train {
		bases, parameters = append(bases, r.basis), append(parameters, r.parameter)
	}
	n := bases[0].Rows
	m := must(stiefel.NewGrassmann[float64](n, modes, nil))
	var curve stiefel.Curve[float64]
	must(m.Interpolate(&curve, bases, parameters, stiefel.Smooth))

	fmt.Println("parameter,distance,nearest,interpolated,best")
	basis := mat.New[float64](n, modes)
	for _, r := range test {
		check(curve.At(basis, r.parameter))
		nearest := slices.MinFunc(train, func(a, b run) int {
			return cmp.Compare(math.Abs(a.parameter-r.parameter), math.Abs(b.parameter-r.parameter))
		})
		fmt.Printf("%g,%.2e,%.2e,%.2e,%.2e\n", r.parameter, must(m.Distance(basis, r.basis)),
			projectionError(nearest.basis, r.snapshots), projectionError(basis, r.snapshots), projectionError(r.basis, r.snapshots))
	}
}

// projectionError returns ‖X − UUᵀX‖/‖X‖.
func projectionError(u, x matrix) float64 {
	coefficients, rest := mat.New[float64](u.Cols, x.Cols), mat.New[float64](x.Rows, x.Cols)
	check(mat.TMul(coefficients, u, x))
	check(mat.Mul(rest, u, coefficients))
	check(mat.Combine(rest, 1, x, -1, rest))
	return must(mat.Norm(rest)) / must(mat.Norm(x))
}

// load reads the runs in a folder, computes their bases, and sorts them by parameter.
func load(folder string, modes int) (runs []run) {
	for _, path := range must(filepath.Glob(filepath.Join(folder, "*.csv"))) {
		parameter, err := strconv.ParseFloat(strings.TrimSuffix(filepath.Base(path), ".csv"), 64)
		if err != nil {
			log.Fatalf("%s: name each file after its parameter, as in 0.3.csv", path)
		}
		r := run{parameter: parameter, snapshots: read(path)}
		var svd mat.SVD[float64]
		check(svd.Factorize(r.snapshots))
		if modes < 1 || modes > svd.U().Cols {
			log.Fatalf("MODES is %d; %s allows 1 to %d", modes, path, svd.U().Cols)
		}
		r.basis = svd.U().View(0, 0, r.snapshots.Rows, modes)
		runs = append(runs, r)
	}
	if len(runs) == 0 {
		log.Fatalf("%s has no .csv file", folder)
	}
	slices.SortFunc(runs, func(a, b run) int { return cmp.Compare(a.parameter, b.parameter) })
	return runs
}

func read(path string) matrix {
	file := must(os.Open(path))
	defer file.Close()
	var rows [][]float64
	for _, record := range must(csv.NewReader(file).ReadAll()) {
		row := make([]float64, len(record))
		for j, cell := range record {
			row[j] = must(strconv.ParseFloat(strings.TrimSpace(cell), 64))
		}
		rows = append(rows, row)
	}
	return must(mat.FromRows(rows))
}

func must[T any](result T, err error) T {
	check(err)
	return result
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
