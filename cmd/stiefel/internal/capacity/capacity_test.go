package capacity

import "testing"

func TestReserve(t *testing.T) {
	m := Meter{Command: "mean", Room: func() int64 { return 16e6 }}
	if err := m.Reserve(2e6); err != nil {
		t.Error(err)
	}
	const want = "not enough memory: mean needs about 1.60 GB more, and 16 MB is at hand"
	if err := m.Reserve(2e8); err == nil || err.Error() != want {
		t.Errorf("got %v", err)
	}
}
