package benchmark_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/revdb/revdb/internal/benchmark"
	"github.com/revdb/revdb/internal/testkit"
)

func TestEveryEntryIsDefined(t *testing.T) {
	if got := len(benchmark.Paper()); got != 39 {
		t.Errorf("%d entries", got)
	}
	for _, entry := range benchmark.Paper() {
		if f, err := benchmark.Values(entry.Name); err != nil || len(f) != 1<<entry.Lines {
			t.Errorf("%s has %d lines, not %d: %v", entry.Name, len(f), entry.Lines, err)
		}
	}
}

func TestSmallMembers(t *testing.T) {
	for name, want := range map[string][]uint32{
		"hwb1":           {0, 1},
		"hwb3":           {0, 2, 4, 5, 1, 6, 3, 7},
		"nth_prime1_inc": {0, 1},
		"nth_prime3_inc": {0, 2, 3, 5, 7, 1, 4, 6},
		"ham3":           {0, 7, 4, 3, 2, 5, 1, 6},
		"cycle2_1":       {0, 1, 2, 3, 5, 6, 7, 4},
		"cycle1_2":       {0, 1, 3, 2, 4, 5, 7, 6},
		"mod2adder":      {0, 3, 2, 1},
	} {
		if f, err := benchmark.Values(name); err != nil || !slices.Equal(f, want) {
			t.Errorf("%s is %v, not %v: %v", name, f, want, err)
		}
	}
}

func TestBadNames(t *testing.T) {
	for _, name := range []string{"", "hwb", "hwb0", "hwb07", "hwb4\n", "ham4", "cycle3", "hwb4.real"} {
		if _, err := benchmark.Values(name); !errors.Is(err, benchmark.ErrUnknown) {
			t.Errorf("%q gives %v", name, err)
		}
	}
	for name, cause := range map[string]string{
		"hwb25":                      "limit of 24 lines",
		"hwb99999999999999999999999": "limit of 24 lines",
		"nth_prime64_inc":            "limit of 24 lines",
		"cycle20_5":                  "limit of 24 lines",
		"mod8192adder":               "limit of 24 lines",
		"mod7adder":                  "modulus",
		"mod1adder":                  "modulus",
	} {
		if _, err := benchmark.Values(name); err == nil || errors.Is(err, benchmark.ErrUnknown) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}

func TestAgainstTheReferee(t *testing.T) {
	referee := testkit.Reference(t, "tools", "refcheck.py")
	if testing.Short() || os.Getenv("REVDB_SLOW") == "" {
		t.Skip("set REVDB_SLOW=1")
	}
	for _, entry := range benchmark.Paper() {
		want, err := exec.Command("python3", referee, "spec", entry.Name).Output()
		if err != nil {
			t.Fatal(err)
		}
		f, err := benchmark.Values(entry.Name)
		if err != nil || fmt.Sprint(f) != "["+strings.TrimSpace(string(want))+"]" {
			t.Errorf("%s differs from the referee's: %v", entry.Name, err)
		}
	}
}
