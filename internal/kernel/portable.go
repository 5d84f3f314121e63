package kernel

func transposePortable[T Float](t *Transposition[T]) {
	alpha, beta, y, step := t.Alpha, t.Beta, t.Y, t.YRow
	for i := range t.M {
		d, at := t.D[i*t.DRow:][:t.N], i
		if alpha == 0 {
			for j := range d {
				d[j] = beta * y[at]
				at += step
			}
			continue
		}
		// The conversions forbid a fused multiply-add, which would leave
		// (X ± Xᵀ)·a short of exact symmetry.
		for j, x := range t.X[i*t.XRow:][:len(d)] {
			d[j] = T(alpha*x) + T(beta*y[at])
			at += step
		}
	}
}

func combinePortable[T Float](dst []T, a T, x []T, b T, y []T) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = a*x[i] + b*y[i]
	}
}

func narrowPortable[T Float](dst []float32, a T, x []T) {
	for i, value := range x[:len(dst)] {
		dst[i] = float32(a * value)
	}
}

func addWidenedPortable[T Float](dst []T, a T, x []float32) {
	for i, value := range x[:len(dst)] {
		dst[i] += a * T(value)
	}
}

func dotPortable[T Float](x, y []T) T {
	var s0, s1, s2, s3 T
	y = y[:len(x)]
	i := 0
	for ; i < len(x)-3; i += 4 {
		s0 += x[i] * y[i]
		s1 += x[i+1] * y[i+1]
		s2 += x[i+2] * y[i+2]
		s3 += x[i+3] * y[i+3]
	}
	for ; i < len(x); i++ {
		s0 += x[i] * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

func rotatePortable[T Float](x, y []T, c, s T) {
	y = y[:len(x)]
	for i, xi := range x {
		x[i], y[i] = c*xi+s*y[i], c*y[i]-s*xi
	}
}

func reflectPortable[T Float](r *Reflector[T], x []T, n, step, gap int) {
	v1, v2, t0, t1, t2 := r.V1, r.V2, r.T0, r.T1, r.T2
	span := (n-1)*step + 1
	x, y, z := x[:span], x[gap:][:span], x[2*gap:][:span]
	for i := uint(0); i < uint(span); i += uint(step) {
		a, b, c := x[i], y[i], z[i]
		sum := a + v1*b + v2*c
		x[i], y[i], z[i] = a-t0*sum, b-t1*sum, c-t2*sum
	}
}
