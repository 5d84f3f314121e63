// Tutorial plots the table of errors that docs/tutorial/podinterp prints.
//
//	go run ./tutorial -out errors.png < errors.csv
package main

import (
	"encoding/csv"
	"errors"
	"flag"
	"io"
	"log"
	"os"
	"strconv"

	"gonum.org/v1/plot/plotter"

	"github.com/orthoframe/orthoframe/bench/internal/figure"
)

func main() {
	path := flag.String("out", "../docs/images/tutorial.png", "the `file` for the plot")
	flag.Parse()
	if err := run(os.Stdin, *path); err != nil {
		log.Fatal(err)
	}
}

func run(in io.Reader, path string) error {
	columns, err := read(in)
	if err != nil {
		return err
	}
	left := figure.NewPanel("Distance from the true subspace", "parameter", "radians")
	left.Series("interpolated", figure.Blue, columns[0])
	right := figure.NewPanel("Projection error of the snapshots", "parameter", "relative error")
	right.Series("nearest training basis", figure.Red, columns[1])
	right.Series("interpolated", figure.Blue, columns[2])
	right.Legend.Add("best possible", right.Line(figure.Black, 0.8, columns[3]))
	for _, p := range []figure.Panel{left, right} {
		p.Y.Min, p.Y.Max = 0, 1.35*p.Y.Max // room for the legend
	}
	return figure.Save(path, 700, 300, []figure.Panel{left, right})
}

// read returns each column of errors against the parameter.
func read(in io.Reader) (columns [4]plotter.XYs, err error) {
	table := csv.NewReader(in)
	table.FieldsPerRecord = 1 + len(columns)
	records, err := table.ReadAll()
	if err != nil {
		return columns, err
	}
	if len(records) < 2 {
		return columns, errors.New("the table needs a header and at least one row")
	}
	for _, record := range records[1:] {
		x, errX := strconv.ParseFloat(record[0], 64)
		for j := range columns {
			y, errY := strconv.ParseFloat(record[1+j], 64)
			if err := errors.Join(errX, errY); err != nil {
				return columns, err
			}
			columns[j] = append(columns[j], plotter.XY{X: x, Y: y})
		}
	}
	return columns, nil
}
