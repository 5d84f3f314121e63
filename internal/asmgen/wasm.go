package main

import "fmt"

// wasm writes WebAssembly's kernels for one element type. Its operations work on
// vectors of 128 bits, or on single elements for the ends of rows. Neither form
// fuses a product with a sum, so both give an entry the same bits.
//
// The machine has a stack, so an expression is a string of instructions that
// leaves its value there. Addresses and counts are in R0 to R15.
type wasm struct {
	*source
	element
	scalar bool
}

// op keeps a statement's instructions on one line.
func (w wasm) op(format string, args ...any) { fmt.Fprintf(&w.text, "\t"+format+"\n", args...) }

// forms returns the vector form and the scalar one.
func (w wasm) forms() [2]wasm { return [2]wasm{w, {w.source, w.element, true}} }

func (w wasm) lanes() int {
	if w.scalar {
		return 1
	}
	return 16 / w.size
}

func (w wasm) bytes() int { return w.lanes() * w.size }

// shape is the prefix of an arithmetic instruction.
func (w wasm) shape() string {
	if w.scalar {
		return w.name
	}
	return fmt.Sprintf("%sx%d", w.name, w.lanes())
}

// register names one of the form's 16 registers.
func (w wasm) register(i int) string {
	switch {
	case !w.scalar:
		return fmt.Sprint("V", i)
	case w.size == 8:
		return fmt.Sprint("F", 16+i)
	}
	return fmt.Sprint("F", i)
}

func (w wasm) get(i int) string        { return "Get " + w.register(i) }
func (w wasm) set(i int, value string) { w.op("%s; Set %s", value, w.register(i)) }

func (w wasm) add(x, y string) string { return x + "; " + y + "; " + w.shape() + "Add" }
func (w wasm) sub(x, y string) string { return x + "; " + y + "; " + w.shape() + "Sub" }
func (w wasm) mul(x, y string) string { return x + "; " + y + "; " + w.shape() + "Mul" }

// splat puts an element in every lane.
func (w wasm) splat(element string) string {
	if w.scalar {
		return element
	}
	return element + "; " + w.shape() + "Splat"
}

func (w wasm) zero() string { return w.splat(w.name + "Const $(0.0)") }

// one is the element at so many bytes from an address.
func (w wasm) one(address string, offset int) string {
	return fmt.Sprintf("Get %s; I32WrapI64; %sLoad $%d", address, w.name, offset)
}

// load is the form's worth of elements there.
func (w wasm) load(address string, offset int) string {
	if w.scalar {
		return w.one(address, offset)
	}
	return fmt.Sprintf("Get %s; I32WrapI64; V128Load $%d", address, offset)
}

// Go 1.27 reads the offset of a vector's store, and the number of a lane, from a
// second operand. These two functions give it as both.

func (w wasm) store(address string, offset int, value string) {
	instruction := fmt.Sprintf("V128Store $%d, $%[1]d", offset)
	if w.scalar {
		instruction = fmt.Sprintf("%sStore $%d", w.name, offset)
	}
	w.op("Get %s; I32WrapI64; %s; %s", address, value, instruction)
}

func (w wasm) atLane(instruction string, lane int) string {
	return fmt.Sprintf("%s%s $%d, $%[3]d", w.shape(), instruction, lane)
}

// field sets a register to a word of the struct at R0, and stride to one that counts elements, in bytes.
func (w wasm) field(register string, offset int) {
	w.op("Get R0; I32WrapI64; I64Load $%d; Set %s", offset, register)
}

func (w wasm) stride(register string, offset int) {
	w.op("Get R0; I32WrapI64; I64Load $%d; I64Const $%d; I64Mul; Set %s", offset, w.size, register)
}

func (w wasm) copy(to, from string) { w.op("Get %s; Set %s", from, to) }

// advance adds a register or a constant to each of the others.
func (w wasm) advance(by any, registers ...string) {
	amount := fmt.Sprint("Get ", by)
	if _, constant := by.(int); constant {
		amount = fmt.Sprint("I64Const $", by)
	}
	for _, r := range registers {
		w.op("Get %s; %s; I64Add; Set %[1]s", r, amount)
	}
}

// repeat runs the body while a count holds another step, and takes that from it.
func (w wasm) repeat(count string, step int, body func()) {
	enough := fmt.Sprintf("Get %s; I64Const $%d; I64GeS", count, step)
	w.op("%s; If; Loop", enough)
	body()
	w.advance(-step, count)
	w.op("%s; BrIf $0; End; End", enough)
}

// choose runs the first body if the element at an offset from R0 is 0, and else the second.
func (w wasm) choose(offset int, zero, other func()) {
	w.op("%s; %sConst $(0.0); %[2]sEq; If", w.one("R0", offset), w.name)
	zero()
	w.op("Else")
	other()
	w.op("End")
}
