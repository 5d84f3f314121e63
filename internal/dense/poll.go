package dense

// A Poll is called between the steps of a long factorisation, and an error from it
// ends that. The factorisations of package mat embed one, so that the library can
// set it without a public field.
type Poll func() error

func (p *Poll) set(poll Poll) { *p = poll }

// SetPoll sets the Poll that a factorisation embeds.
func SetPoll(factorisation interface{ set(Poll) }, poll Poll) { factorisation.set(poll) }

// Watch makes Interrupted ask the poll, which may be nil.
func (w *Work[T]) Watch(poll Poll) { w.poll, w.interruption = poll, nil }

// Interrupted returns the first error that the poll has given since Watch.
func (w *Work[T]) Interrupted() error {
	if w.poll != nil && w.interruption == nil {
		w.interruption = w.poll()
	}
	return w.interruption
}
