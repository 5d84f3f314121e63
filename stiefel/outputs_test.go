package stiefel_test

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	mt "github.com/orthoframe/orthoframe/internal/mattest"
	"github.com/orthoframe/orthoframe/stiefel"
)

func TestOverlappingOutputsAreRefusedAndInterleavedOnesAreNot(t *testing.T) {
	rng := mt.Rand(180)
	u := frame(rng, 5, 2)
	m, points := manifold(u, 1, nil), []matrix{u, nudge(rng, u, 0.3), nudge(rng, u, 0.3), nudge(rng, u, 0.3)}
	sheet := mt.Gaussian[matrix](rng, 5, 6)
	before, at := slices.Clone(sheet.Data), func(j int) matrix { return sheet.View(0, j, 5, 2) }
	for name, err := range map[string]error{
		"mean and direction": second(m.PCA(at(0), []matrix{at(1)}, nil, points)),
		"two directions":     second(m.PCA(at(0), []matrix{at(2), at(2)}, nil, points)),
		"variances":          second(m.PCA(at(0), []matrix{at(2)}, sheet.Data[9:10], points)),
		"turn":               m.Align(at(0), sheet.View(3, 1, 2, 2), points[1], u, stiefel.ByRotation),
	} {
		if !errors.Is(err, stiefel.ErrParameter) || !slices.Equal(sheet.Data, before) {
			t.Errorf("%s: %v", name, err)
		}
	}
	mean, direction := like(u), like(u)
	must(m.PCA(mean, []matrix{direction}, nil, points))
	must(m.PCA(at(0), []matrix{at(2)}, sheet.Data[4:5], points))
	near(t, "mean", at(0), mean, 0)
	near(t, "direction", at(2), direction, 0)
	check(t, m.Align(at(0), sheet.View(3, 2, 2, 2), points[1], u, stiefel.ByRotation))
}

func TestEveryMethodOfAZeroManifoldIsAnError(t *testing.T) {
	for _, m := range []*stiefel.Manifold[float64]{nil, {}} {
		value := reflect.ValueOf(m)
		for i := range value.NumMethod() {
			method := value.Method(i)
			var in []reflect.Value
			for j := range method.Type().NumIn() {
				if kind := method.Type().In(j); kind.Kind() == reflect.Pointer {
					in = append(in, reflect.New(kind.Elem()))
				} else {
					in = append(in, reflect.Zero(kind))
				}
			}
			out := method.Call(in)
			if err, _ := out[len(out)-1].Interface().(error); !errors.Is(err, stiefel.ErrParameter) {
				t.Errorf("%s: %v", value.Type().Method(i).Name, err)
			}
		}
	}
}
