package kernel

func multiplyPortable[T Float](p *Product[T]) {
	for i := range p.M {
		c := p.C[i*p.CRow:][:p.N]
		for j := range c {
			var s T
			for k := range p.K {
				s += p.A[i*p.ARow+k*p.ACol] * p.B[k*p.BRow+j]
			}
			if s *= p.Alpha; p.Beta != 0 {
				s += p.Beta * c[j]
			}
			c[j] = s
		}
	}
}
