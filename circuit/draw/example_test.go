package draw_test

import (
	"log"
	"os"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/draw"
)

func ExampleText() {
	peres, err := circuit.New(3)
	if err != nil {
		log.Fatal(err)
	}
	for _, g := range []circuit.Gate{circuit.Toffoli(0, 1, 2), circuit.Toffoli(1, 2)} {
		if err := peres.Append(g); err != nil {
			log.Fatal(err)
		}
	}
	if err := draw.Text(os.Stdout, peres, draw.Options{ASCII: true}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// x2 --*--*--
	//      |  |
	// x1 --*--X--
	//      |
	// x0 --X-----
}
