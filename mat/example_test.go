package mat_test

import (
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/orthoframe/orthoframe/mat"
)

func show(m mat.Dense[float64]) {
	for i := range m.Rows {
		fmt.Printf("%.4g\n", m.Row(i))
	}
}

func ExampleFromRows() {
	a, err := mat.FromRows([][]float64{{1, -2.5}, {math.Pi, 4}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a)

	_, err = mat.FromRows([][]float64{{1, 2}, {3}})
	fmt.Println(err)
	// Output:
	// [[      1 -2.5]
	//  [3.14159    4]]
	// mat: rows[1] has length 1, but rows[0] has 2
}

func ExampleDense_String() {
	fmt.Println(mat.Identity[float32](1000, 2))
	// Output:
	// [[  1   0]
	//  [  0   1]
	//  [  0   0]
	//  [... ...]
	//  [  0   0]
	//  [  0   0]
	//  [  0   0]] (1000 × 2)
}

func ExampleCopy() {
	a := mat.New[float64](2, 3)
	if err := mat.Copy(a.View(0, 1, 2, 2), mat.Identity[float64](2, 2)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(a)
	// Output:
	// [[0 1 0]
	//  [0 0 1]]
}

func ExampleCombine() {
	a := mat.Dense[float64]{Rows: 2, Cols: 2, Stride: 2, Data: []float64{1, 5, 1, 2}}
	if err := mat.Combine(a, 0.5, a, -0.5, a.Transpose()); err != nil {
		log.Fatal(err)
	}
	fmt.Println(a) // the skew part
	// Output:
	// [[ 0 2]
	//  [-2 0]]
}

func ExampleNorm() {
	a := mat.Dense[float64]{Rows: 2, Cols: 2, Stride: 2, Data: []float64{1, 2, 2, 4}}
	fmt.Println(mat.Norm(a))
	// Output: 5 <nil>
}

func ExampleTMul() {
	a := mat.Dense[float64]{Rows: 3, Cols: 2, Stride: 2, Data: []float64{1, 2, 2, 1, 2, -2}}
	gram := mat.New[float64](2, 2)
	if err := mat.TMul(gram, a, a); err != nil {
		log.Fatal(err)
	}
	fmt.Println(gram) // the columns are orthogonal, and of length 3
	// Output:
	// [[9 0]
	//  [0 9]]
}

func ExampleDense_View() {
	a := mat.Identity[float64](3, 3)
	corner := a.View(0, 1, 2, 2)
	corner.Set(0, 1, 7)
	show(a)
	// Output:
	// [1 0 7]
	// [0 1 0]
	// [0 0 1]
}

func ExampleMul() {
	a := mat.Dense[float64]{Rows: 2, Cols: 2, Stride: 2, Data: []float64{1, 1, 1, 0}}
	for range 3 {
		if err := mat.Mul(a, a, a); err != nil {
			log.Fatal(err)
		}
	}
	show(a) // the eighth power holds Fibonacci numbers
	// Output:
	// [34 21]
	// [21 13]
}

func ExampleQR() {
	a := mat.Dense[float64]{Rows: 3, Cols: 2, Stride: 2, Data: []float64{1, 3, 2, 3, 2, 0}}
	var qr mat.QR[float64]
	if err := qr.Factorize(a); err != nil {
		log.Fatal(err)
	}
	q := mat.New[float64](3, 2)
	if err := qr.Q(q); err != nil {
		log.Fatal(err)
	}
	show(q)
	show(qr.R())
	// Output:
	// [-0.3333 -0.6667]
	// [-0.6667 -0.3333]
	// [-0.6667 0.6667]
	// [-3 -3]
	// [0 -3]
}

func ExampleLU() {
	a := mat.Dense[float64]{Rows: 2, Cols: 2, Stride: 2, Data: []float64{1, 2, 3, 4}}
	x := mat.Dense[float64]{Rows: 2, Cols: 1, Stride: 1, Data: []float64{5, 11}}
	var lu mat.LU[float64]
	if err := lu.Factorize(a); err != nil {
		log.Fatal(err)
	}
	if err := lu.Solve(x, x); err != nil {
		log.Fatal(err)
	}
	logAbs, sign := lu.LogDet()
	fmt.Printf("x = %.4g, det = %.4g\n", x.Data, float64(sign)*math.Exp(logAbs))
	// Output: x = [1 2], det = -2
}

func ExampleSymEigen() {
	a := mat.Dense[float64]{Rows: 2, Cols: 2, Stride: 2, Data: []float64{5, 2, 2, 2}}
	var eigen mat.SymEigen[float64]
	if err := eigen.Factorize(a); err != nil {
		log.Fatal(err)
	}
	v := eigen.Vectors()
	for j, value := range eigen.Values() {
		fmt.Printf("%.4g along the slope %.4g\n", value, v.At(1, j)/v.At(0, j))
	}
	// Output:
	// 1 along the slope -2
	// 6 along the slope 0.5
}

func ExampleSVD() {
	a := mat.Dense[float64]{Rows: 2, Cols: 3, Stride: 3, Data: []float64{3, 2, 2, 2, 3, -2}}
	var svd mat.SVD[float64]
	if err := svd.Factorize(a); err != nil {
		log.Fatal(err)
	}
	u, v := svd.U(), svd.V()
	fmt.Printf("values %.4g, U is %d × %d, V is %d × %d\n", svd.Values(), u.Rows, u.Cols, v.Rows, v.Cols)
	// Output: values [5 3], U is 2 × 2, V is 3 × 2
}

func ExampleExpm() {
	// Two states that trade at rates 1 and 3, after a long time.
	a := mat.Dense[float64]{Rows: 2, Cols: 2, Stride: 2, Data: []float64{-10, 10, 30, -30}}
	p, err := mat.Expm(a)
	if err != nil {
		log.Fatal(err)
	}
	show(p)

	a.Set(0, 0, 1000)
	_, err = mat.Expm(a)
	fmt.Println(errors.Is(err, mat.ErrRange), err)
	// Output:
	// [0.75 0.25]
	// [0.75 0.25]
	// true mat: exp(a) overflows: an entry reaches 2^1024
}
