package table

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/gauge"
)

// A Quaternion is w + xi + yj + zk. One of unit length turns a vector v to q·v·q⁻¹,
// with Hamilton's product, as in SciPy, Eigen and ROS.
type Quaternion struct{ w, x, y, z float64 }

func quaternionIn(row []float64, order string) Quaternion {
	if order == "wxyz" {
		return Quaternion{row[0], row[1], row[2], row[3]}
	}
	return Quaternion{row[3], row[0], row[1], row[2]}
}

func (q Quaternion) put(row []float64, order string) {
	if order == "wxyz" {
		row[0], row[1], row[2], row[3] = q.w, q.x, q.y, q.z
	} else {
		row[3], row[0], row[1], row[2] = q.w, q.x, q.y, q.z
	}
}

func (q Quaternion) dot(r Quaternion) float64 { return q.w*r.w + q.x*r.x + q.y*r.y + q.z*r.z }

// over returns q/s, without negative zeros.
func (q Quaternion) over(s float64) Quaternion {
	return Quaternion{q.w/s + 0, q.x/s + 0, q.y/s + 0, q.z/s + 0}
}

// unit returns q scaled to length 1, and the length that it had.
func (q Quaternion) unit() (Quaternion, float64) {
	length := math.Sqrt(q.dot(q))
	if length < 1e-100 || length > 1e100 { // the squares may have left the range
		largest := max(math.Abs(q.w), math.Abs(q.x), math.Abs(q.y), math.Abs(q.z))
		if largest == 0 {
			return q, 0
		}
		q, length = q.over(largest).unit()
		return q, length * largest
	}
	return q.over(length), length
}

// toward returns q or −q, which are one rotation: whichever is nearer to r.
func (q Quaternion) toward(r Quaternion) Quaternion {
	if q.dot(r) < 0 {
		return q.over(-1)
	}
	return q
}

// rotation returns the matrix of a unit quaternion, row after row.
func (q Quaternion) rotation() [9]float64 {
	w, x, y, z := q.w, q.x, q.y, q.z
	return [9]float64{
		1 - 2*(y*y+z*z), 2 * (x*y - z*w), 2 * (x*z + y*w),
		2 * (x*y + z*w), 1 - 2*(x*x+z*z), 2 * (y*z - x*w),
		2 * (x*z - y*w), 2 * (y*z + x*w), 1 - 2*(x*x+y*y),
	}
}

// quaternionOf undoes rotation, up to the sign. The rows here are those of 4qqᵀ,
// and the one with the largest diagonal entry loses no digits (Shepperd, 1978).
func quaternionOf(rotation matrix) Quaternion {
	r := rotation.Data
	rows := [4]Quaternion{
		{1 + r[0] + r[4] + r[8], r[7] - r[5], r[2] - r[6], r[3] - r[1]},
		{r[7] - r[5], 1 + r[0] - r[4] - r[8], r[1] + r[3], r[2] + r[6]},
		{r[2] - r[6], r[1] + r[3], 1 - r[0] + r[4] - r[8], r[5] + r[7]},
		{r[3] - r[1], r[2] + r[6], r[5] + r[7], 1 - r[0] - r[4] + r[8]},
	}
	best, diagonal := 0, [4]float64{rows[0].w, rows[1].x, rows[2].y, rows[3].z}
	for i, entry := range diagonal {
		if entry > diagonal[best] {
			best = i
		}
	}
	q, _ := rows[best].unit()
	return q
}

func isReflection(frame matrix) bool {
	r := frame.Data
	return r[0]*(r[4]*r[8]-r[5]*r[7])-r[1]*(r[3]*r[8]-r[5]*r[6])+r[2]*(r[3]*r[7]-r[4]*r[6]) < 0
}

// Rotations returns the rotation matrices of a list of quaternions, the first of
// those, and the largest error in a squared length. One above the tolerance is a LengthError.
func Rotations(a format.Array, order string, tolerance float64) (frames format.Array, first Quaternion, worst float64, err error) {
	frames = format.NewArray(a.Count, 3, 3)
	frames.List = true
	for k := range a.Count {
		q, length := quaternionIn(a.Data[4*k:], order).unit()
		defect := math.Abs(length*length - 1)
		if length == 0 || defect > tolerance {
			return frames, first, worst, LengthError{k, length}
		}
		first, worst = cmp.Or(first, q), max(worst, defect)
		*(*[9]float64)(frames.Data[9*k:]) = q.rotation()
	}
	return frames, first, worst, nil
}

// A LengthError is a quaternion that is not of unit length.
type LengthError struct {
	Index  int
	Length float64
}

func (e LengthError) Error() string {
	hint := "check which columns are read"
	if math.Abs(e.Length*e.Length-1) <= gauge.Near {
		hint = "pass --orthonormalize to scale it"
	}
	return fmt.Sprintf("quaternion %d has length %.4g, which rounding does not explain; %s", e.Index+1, e.Length, hint)
}

// OrderInHeader returns the order that names such as "qw" or "W Element" give, or "". It takes
// the last letter of each name, or else the first that follows the prefix that they share.
func OrderInHeader(names []string) string {
	if len(names) != 4 || slices.Contains(names, "") {
		return ""
	}
	low, high, shared := slices.Min(names), slices.Max(names), 0
	for shared+1 < min(len(low), len(high)) && low[shared] == high[shared] {
		shared++
	}
	var last, first []byte
	for _, name := range names {
		last, first = append(last, name[len(name)-1]), append(first, name[shared])
	}
	for _, letters := range [][]byte{bytes.ToLower(last), bytes.ToLower(first)} {
		if string(slices.Sorted(slices.Values(letters))) == "wxyz" {
			return string(letters)
		}
	}
	return ""
}
