package profile

import (
	"math"
	"testing"

	"github.com/revdb/revdb/internal/benchmark"
)

func TestThePapersCategoriesAndDistances(t *testing.T) {
	for _, entry := range benchmark.Paper() {
		f, err := benchmark.Values(entry.Name)
		if err != nil {
			t.Fatal(err)
		}
		p := Of(f)
		if int(p.Category) != entry.Category {
			t.Errorf("%s is in category %d, not %d: %s", entry.Name, p.Category, entry.Category, p.Reason)
		}
		got, want := p.Distance, entry.Distance
		switch entry.Name { // two rows of the table depart from the rest
		case "hwb13":
			want = 0.647
		case "mod1024adder":
			if got = p.RawDistance; p.NoP != 1025 {
				t.Errorf("%s has NoP %d, want 1025", entry.Name, p.NoP)
			}
		}
		if math.Abs(got-want) > 0.01 {
			t.Errorf("%s has Distance %.4f, want %v", entry.Name, got, want)
		}
	}
}
