package closed

import (
	"math"

	"github.com/orthoframe/orthoframe/internal/dense"
)

// A frame on St(3,2) is an orientation: the cross product of its columns
// completes it to a rotation. In the canonical metric the shortest geodesic is
// the steady turn about one axis, and its length is the angle.

type vector [3]float64

func (x vector) dot(y vector) float64 { return x[0]*y[0] + x[1]*y[1] + x[2]*y[2] }

func (x vector) cross(y vector) vector {
	return vector{x[1]*y[2] - x[2]*y[1], x[2]*y[0] - x[0]*y[2], x[0]*y[1] - x[1]*y[0]}
}

// Orientation sets dst to the canonical logarithm on St(3,2) or St(3,3), and returns its length.
func Orientation[T dense.Float](dst, u, v *dense.Matrix[T]) (float64, error) {
	var axes, moves, turned [3]vector // the columns of U's rotation, of V − U, and of V's in U's coordinates
	for i := range 3 {
		for j := range u.Cols {
			axes[j][i], moves[j][i] = float64(u.At(i, j)), float64(v.At(i, j))-float64(u.At(i, j))
		}
	}
	if u.Cols == 2 {
		axes[2] = axes[0].cross(axes[1])
	}
	for j, move := range moves[:u.Cols] {
		turned[j] = vector{axes[0].dot(move), axes[1].dot(move), axes[2].dot(move)}
		turned[j][j]++
	}
	if third := turned[0].cross(turned[1]); u.Cols == 2 {
		turned[2] = third
	} else if third.dot(turned[2]) < 0 {
		return 0, errNoPath()
	}
	spin, angle := rotationVector(&turned)
	for i := range 3 {
		row := vector{axes[0][i], axes[1][i], axes[2][i]}.cross(spin)
		for j := range u.Cols {
			dst.Set(i, j, T(row[j]))
		}
	}
	return angle, nil
}

// rotationVector returns the axis times the angle, and the angle, of the
// rotation with the given columns. Their entries give 4qqᵀ for its quaternion q,
// and the row with the largest diagonal gives q best (Shepperd, 1978).
func rotationVector(r *[3]vector) (spin vector, angle float64) {
	trace := r[0][0] + r[1][1] + r[2][2]
	sine := vector{r[1][2] - r[2][1], r[2][0] - r[0][2], r[0][1] - r[1][0]}
	scalar, axis, largest := 1+trace, sine, 1+trace
	for i := range 3 {
		if diagonal := 1 + 2*r[i][i] - trace; diagonal > largest {
			scalar, axis, largest = sine[i], vector{r[i][0] + r[0][i], r[i][1] + r[1][i], r[i][2] + r[2][i]}, diagonal
			axis[i] = diagonal
		}
	}
	size := math.Hypot(math.Hypot(axis[0], axis[1]), axis[2])
	if size == 0 {
		return spin, 0
	}
	angle = 2 * math.Atan2(size, math.Abs(scalar))
	for i, x := range axis {
		spin[i] = math.Copysign(angle, scalar) * (x / size)
	}
	return spin, angle
}
