package phrase

import "testing"

func TestBytes(t *testing.T) {
	for bytes, want := range map[int64]string{
		0: "0 B", 999: "999 B", 1000: "1.0 kB", 999_949: "999.9 kB", 1e6: "1.0 MB", 123_456_789: "123.5 MB", 1e9: "1.0 GB",
	} {
		if got := Bytes(bytes); got != want {
			t.Errorf("%d bytes are %s, want %s", bytes, got, want)
		}
	}
}
