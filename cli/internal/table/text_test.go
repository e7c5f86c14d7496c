package table

import (
	"testing"

	"github.com/revdb/revdb/cli/internal/phrase"
)

func TestTablesAlign(t *testing.T) {
	out := Text([]string{"name", "cost", "note"}, [][]string{{"日本", phrase.Number(-1234567), "a\tb"}, {"x", "-", ""}, {"12", phrase.Number(-123)}})
	const want = `name        cost  note
日本  -1,234,567  a\tb
x              -
12          -123
`
	if out != want {
		t.Errorf("got\n%swant\n%s", out, want)
	}
}
