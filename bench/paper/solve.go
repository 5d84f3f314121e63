package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"sync"

	"github.com/orthoframe/orthoframe/bench/internal/markdown"
	"github.com/orthoframe/orthoframe/bench/internal/pair"
	"github.com/orthoframe/orthoframe/stiefel"
)

// A method is a way to take the logarithm, with its name in the tables.
type method struct {
	name string
	stiefel.Options
}

var (
	auto        = method{"default", stiefel.Options{}}
	fixed       = method{"fixed forward", stiefel.Options{Method: stiefel.Fixed}}
	accelerated = method{"accelerated forward", stiefel.Options{Method: stiefel.Accelerated}}
	backward    = method{"backward", stiefel.Options{Method: stiefel.Backward}}
)

func pseudoBackward(k int) method {
	return method{fmt.Sprint("pseudo-backward, ", k), stiefel.Options{Method: stiefel.PseudoBackward, SubIterations: k}}
}

func shooting(points int) method {
	return method{fmt.Sprint("p-shooting, ", points, " points"), stiefel.Options{Method: stiefel.Shooting, ShootingPoints: points}}
}

// An outcome is the record of one solve.
type outcome struct {
	residuals []float64
	solved    bool
	certified bool
}

// steps gives the number of iterations, or a cross for a failure.
func (o outcome) steps() string {
	if !o.solved {
		return "✗"
	}
	return fmt.Sprint(len(o.residuals))
}

// watch returns a trace that records the residuals. It gives up once patience
// iterations in a row have failed to bring the least residual down by 1%.
func (o *outcome) watch(patience int) func(stiefel.Step) error {
	least, when := math.Inf(1), 0
	return func(step stiefel.Step) error {
		o.residuals = append(o.residuals, step.Residual)
		if step.Residual < 0.99*least {
			least, when = step.Residual, step.Iteration
		}
		if step.Iteration-when >= patience {
			return stiefel.ErrNoConvergence
		}
		return nil
	}
}

// largestMiss is the most by which Exp of a logarithm may miss its target.
const largestMiss = 1e-10

// solve takes one logarithm. A failure to converge is an outcome; a nil error
// from Log with an end point that misses is a fault of the library, and an error.
func (s *study) solve(x pair.Pair, beta float64, how method) (o outcome, err error) {
	patience := s.patience
	if how.Method == stiefel.Auto { // its stages have residuals of different kinds
		patience = math.MaxInt
	}
	how.Trace = o.watch(patience)
	m, err := stiefel.New[float64](x.U.Rows, x.U.Cols, beta, &how.Options)
	if err != nil {
		return o, err
	}
	end := x.U.Clone()
	report, err := m.Log(end, x.U, x.V)
	if errors.Is(err, stiefel.ErrNoConvergence) {
		return o, nil
	}
	if err == nil {
		err = m.Exp(end, x.U, end)
	}
	if miss := pair.Gap(end, x.V); err == nil && !(miss <= largestMiss) {
		err = fmt.Errorf("the geodesic misses its end by %.2g", miss)
	}
	if err != nil {
		return o, fmt.Errorf("%s on St(%d,%d) at β = %g: %w", how.name, x.U.Rows, x.U.Cols, beta, err)
	}
	o.solved, o.certified = true, report.Certified
	return o, nil
}

// A cell holds the outcomes of one method and metric on several pairs.
type cell []outcome

// mean returns the mean iterations of the pairs that were solved, and their number.
func (c cell) mean() (iterations float64, solved int) {
	for _, o := range c {
		if o.solved {
			iterations += float64(len(o.residuals))
			solved++
		}
	}
	return iterations / float64(solved), solved
}

// grid solves every pair by every method and metric, on all cores, and returns
// the cells by method and then by metric.
func (s *study) grid(pairs []pair.Pair, methods []method, betas []float64) ([][]cell, error) {
	cells := make([][]cell, len(methods))
	for i := range methods {
		for range betas {
			cells[i] = append(cells[i], make(cell, len(pairs)))
		}
	}
	errs, jobs := make([]error, len(pairs)), make(chan int)
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Add(1)
		go func() {
			defer workers.Done()
			for k := range jobs {
				for i, how := range methods {
					for j, beta := range betas {
						var err error
						if cells[i][j][k], err = s.solve(pairs[k], beta, how); err != nil {
							errs[k] = fmt.Errorf("pair %d: %w", k, err)
						}
					}
				}
			}
		}()
	}
	for k := range pairs {
		jobs <- k
		if k%100 == 0 {
			s.tick()
		}
	}
	close(jobs)
	workers.Wait()
	return cells, errors.Join(errs...)
}

// tick shows that a piece of the work is done.
func (s *study) tick() { fmt.Fprint(s.progress, ".") }

// draw returns the pairs of a case that have the seeds 0 to count − 1.
func draw(c pair.Case, count int) []pair.Pair {
	pairs := make([]pair.Pair, count)
	for seed := range pairs {
		pairs[seed] = c.Draw(uint64(seed))
	}
	return pairs
}

// betaHeader starts a table with a column for each metric.
func betaHeader(w io.Writer, corner string, betas []float64) {
	fmt.Fprintln(w)
	markdown.Header(w, row(corner, betas, func(j int) string { return betaName(betas[j]) })...)
}

// row returns a name and then a cell for each of the columns.
func row[T any](name string, columns []T, text func(j int) string) []string {
	cells := []string{name}
	for j := range columns {
		cells = append(cells, text(j))
	}
	return cells
}

func betaName(beta float64) string { return fmt.Sprint("β = ", beta) }

func caseName(c pair.Case) string { return fmt.Sprintf("St(%d,%d) at %g", c.N, c.P, c.Fraction) }
