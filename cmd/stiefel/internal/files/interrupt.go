package files

import (
	"os"
	"os/signal"
)

// onInterrupt sees that, until stop is called, a signal to end the process runs
// cleanUp before it has its effect. One that is ignored, as under nohup, stays so.
func onInterrupt(cleanUp func()) (stop func()) {
	caught, quiet := make(chan os.Signal, 1), make(chan struct{})
	for _, s := range interrupts {
		if !signal.Ignored(s) {
			signal.Notify(caught, s)
		}
	}
	go func() {
		if s, ok := <-caught; ok {
			cleanUp()
			signal.Stop(caught)
			dieOf(s)
		}
		close(quiet)
	}()
	return func() {
		signal.Stop(caught)
		close(caught)
		<-quiet
	}
}
