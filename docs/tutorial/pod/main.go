// Pod writes the POD basis of a snapshot matrix: its leading left singular vectors.
// Both matrices are CSV without a header. It is step 2 of docs/tutorial.md.
//
//	pod MODES < snapshots.csv > basis.csv
package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strconv"
	"strings"

	"github.com/orthoframe/orthoframe/mat"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: pod MODES < snapshots.csv > basis.csv")
	}
	modes, err := strconv.Atoi(os.Args[1])
	if err == nil {
		err = pod(os.Stdout, os.Stdin, modes)
	}
	if err != nil {
		log.Fatal("pod: ", err)
	}
}

func pod(out io.Writer, in io.Reader, modes int) error {
	snapshots, err := read(in)
	if err != nil {
		return err
	}
	var svd mat.SVD[float64]
	if err := svd.Factorize(snapshots); err != nil {
		return err
	}
	u := svd.U()
	if modes < 1 || modes > u.Cols {
		return fmt.Errorf("MODES is %d; these snapshots allow 1 to %d", modes, u.Cols)
	}
	records := make([][]string, u.Rows)
	for i := range records {
		for _, x := range u.Row(i)[:modes] {
			records[i] = append(records[i], strconv.FormatFloat(x, 'e', -1, 64))
		}
	}
	return csv.NewWriter(out).WriteAll(records)
}

func read(in io.Reader) (mat.Dense[float64], error) {
	records, err := csv.NewReader(in).ReadAll()
	if err != nil {
		return mat.Dense[float64]{}, err
	}
	if len(records) == 0 {
		return mat.Dense[float64]{}, errors.New("the input is empty")
	}
	x := mat.New[float64](len(records), len(records[0]))
	for i, record := range records {
		for j, cell := range record {
			if x.Row(i)[j], err = strconv.ParseFloat(strings.TrimSpace(cell), 64); err != nil {
				return x, fmt.Errorf("row %d: %w", i+1, err)
			}
		}
	}
	return x, nil
}
