package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/stiefel"
)

// The functions here set the value of a flag. Their errors say what it must be.

func setPositive(dst *float64, value string) (err error) {
	if *dst, err = strconv.ParseFloat(value, 64); err != nil || !(*dst > 0) || math.IsInf(*dst, 0) {
		return errors.New("a finite number above 0")
	}
	return nil
}

func setInt(dst *int, value string, least, most int) (err error) {
	if *dst, err = strconv.Atoi(value); err != nil || *dst < least || *dst > most {
		return fmt.Errorf("a whole number from %d to %d", least, most)
	}
	return nil
}

func setName(dst *string, value string) error {
	if *dst = strings.TrimSpace(value); *dst == "" {
		return errors.New("a number or a name")
	}
	return nil
}

func setSeed(s *settings, value string) (err error) {
	if s.seed, err = strconv.ParseUint(value, 10, 64); err != nil {
		return errors.New("a whole number from 0 to 2⁶⁴ − 1")
	}
	return nil
}

func setMethod(s *settings, value string) error {
	var names []string
	var methods []stiefel.Method
	for m := stiefel.Auto; m <= stiefel.Shooting; m++ {
		names, methods = append(names, m.String()), append(methods, m)
	}
	return choose(&s.solver.Method, value, names, methods...)
}

func setMetric(s *settings, value string) error {
	return choose(&s.metric, value, []string{"canonical", "euclidean", "subspace"},
		format.Metric{Beta: stiefel.Canonical}, format.Metric{Beta: stiefel.Euclidean}, format.Metric{Subspace: true})
}

// choose sets dst to the one of the values that has the given name.
func choose[T any](dst *T, name string, names []string, values ...T) error {
	for i := range names {
		if strings.EqualFold(names[i], name) {
			*dst = values[i]
			return nil
		}
	}
	return errors.New(series(names, "or"))
}
