package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/orthoframe/orthoframe/cmd/stiefel/internal/format"
)

// A quaternion is w + xi + yj + zk. One of unit length turns a vector v to q·v·q⁻¹,
// with Hamilton's product, as in SciPy, Eigen and ROS.
type quaternion struct{ w, x, y, z float64 }

// A quaternionOrder is a value of --quaternion.
type quaternionOrder int

const (
	noQuaternion quaternionOrder = iota
	scalarLast
	scalarFirst
)

var quaternionOrders = []string{scalarLast: "xyzw", scalarFirst: "wxyz"}

func (o quaternionOrder) get(row []float64) quaternion {
	if o == scalarFirst {
		return quaternion{row[0], row[1], row[2], row[3]}
	}
	return quaternion{row[3], row[0], row[1], row[2]}
}

func (o quaternionOrder) put(row []float64, q quaternion) {
	if o == scalarFirst {
		row[0], row[1], row[2], row[3] = q.w, q.x, q.y, q.z
	} else {
		row[3], row[0], row[1], row[2] = q.w, q.x, q.y, q.z
	}
}

func (q quaternion) dot(r quaternion) float64 { return q.w*r.w + q.x*r.x + q.y*r.y + q.z*r.z }

// over returns q/s, without negative zeros.
func (q quaternion) over(s float64) quaternion {
	return quaternion{q.w/s + 0, q.x/s + 0, q.y/s + 0, q.z/s + 0}
}

// unit returns q scaled to length 1, and the length that it had.
func (q quaternion) unit() (quaternion, float64) {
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
func (q quaternion) toward(r quaternion) quaternion {
	if q.dot(r) < 0 {
		return q.over(-1)
	}
	return q
}

// rotation returns the matrix of a unit quaternion, row after row.
func (q quaternion) rotation() [9]float64 {
	w, x, y, z := q.w, q.x, q.y, q.z
	return [9]float64{
		1 - 2*(y*y+z*z), 2 * (x*y - z*w), 2 * (x*z + y*w),
		2 * (x*y + z*w), 1 - 2*(x*x+z*z), 2 * (y*z - x*w),
		2 * (x*z - y*w), 2 * (y*z + x*w), 1 - 2*(x*x+y*y),
	}
}

// quaternionOf undoes rotation, up to the sign. The rows here are those of 4qqᵀ,
// and the one with the largest diagonal entry loses no digits (Shepperd, 1978).
func quaternionOf(rotation matrix) quaternion {
	r := rotation.Data
	rows := [4]quaternion{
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

// toRotations turns a table of quaternions into its frames. Their lengths are
// held to the same standard as those of a frame's columns.
func (c *call) toRotations(in *input) error {
	r := &in.readings[0]
	if c.layout.quaternion == noQuaternion || !r.Table {
		return nil
	}
	if len(in.readings) > 1 {
		return format.Doubt(in.readings[0], in.readings[1])
	}
	if err := checkSize(r.Count, 3, 3); err != nil {
		return err
	}
	if err := c.reserve(9 * float64(r.Count)); err != nil {
		return err
	}
	frames, worst := format.NewArray(r.Count, 3, 3), 0.0
	for k := range r.Count {
		q, length := c.layout.quaternion.get(r.Data[4*k:]).unit()
		defect := math.Abs(length*length - 1)
		if length == 0 || defect > roundedDefect && in.role == asFrame && !c.orthonormalize {
			return notUnit(k, length)
		}
		if worst = max(worst, defect); k == 0 {
			in.start = q
		}
		*(*[9]float64)(frames.Data[9*k:]) = q.rotation()
	}
	if worst > quietDefect {
		c.console.note("scaled the quaternions of %s to length 1 (largest defect %.2g)", in.name, worst)
	}
	c.noteHeader(in.name, r.Names)
	r.Array, r.List = frames, true
	return nil
}

// noteHeader warns where names such as qw, qx, qy, qz contradict the flag.
func (c *call) noteHeader(file string, names []string) {
	order := ""
	for _, name := range names {
		order += strings.ToLower(name[max(len(name)-1, 0):])
	}
	given := quaternionOrders[c.layout.quaternion]
	if order != given && string(slices.Sorted(slices.Values([]byte(order)))) == "wxyz" {
		c.console.note("%s is read in the order %s, but its header has %s; check --quaternion and --columns", file, given, order)
	}
}

func notUnit(k int, length float64) error {
	advice := "check which columns are read"
	if math.Abs(length*length-1) <= nearDefect {
		advice = "pass --orthonormalize to scale it"
	}
	return fmt.Errorf("quaternion %d has length %.4g, which rounding does not explain; %s", k+1, length, advice)
}

// isQuaternions reports whether toRotations has made the frames, which are then exact.
func (in input) isQuaternions() bool { return in.start != quaternion{} }

// firstQuaternion returns the first that was read, or 1.
func (files inputs) firstQuaternion() quaternion {
	for _, in := range files {
		if in.isQuaternions() {
			return in.start
		}
	}
	return quaternion{w: 1}
}
