package esop

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
)

// function is a truth table that depends on every one of its variables, and all that is known of it.
type function struct {
	variables int
	table     gf2.Vector
	analysed  bool
	rules     []rule      // the ways to take it apart that have been worked out
	pending   []expansion // further ones, most promising first
	special   int         // how many of the rules are no expansions
	plans     map[setting]plan
}

// part is a function of some of another function's variables.
type part struct {
	*function
	among uint32
}

// part returns the record of a table whose variables are those in the mask.
func (p *Planner) part(table gf2.Vector, among uint32) part {
	variables := mct.List(among)
	for k, variable := range slices.Backward(variables) {
		if !table.DependsOn(k) {
			table = table.Cofactor(k, 0)
			among &^= 1 << variable
		}
	}
	key := append(make([]byte, 0, 1+8*len(table)), byte(bits.OnesCount32(among)))
	for _, word := range table {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	p.work += 30 + 4*len(table)
	f := p.functions[string(key)]
	if f == nil {
		f = &function{variables: bits.OnesCount32(among), table: table}
		p.functions[string(key)] = f
	}
	return part{f, among}
}

// restricted returns the table as a function of the variables in keep, with the others fixed as in row.
func (p *Planner) restricted(table gf2.Vector, variables int, keep, row uint32) part {
	for k := variables - 1; k >= 0; k-- {
		if keep>>k&1 == 0 {
			table = table.Cofactor(k, int(row>>k&1))
		}
	}
	return p.part(table, keep)
}

func (p *Planner) one() part { return p.part(gf2.Vector{1}, 0) }

func (p *Planner) complement(a part) part { return p.part(a.table.Complement(a.variables), a.among) }

// on places the part, given the lines of the whole function's variables.
func (a part) on(lines []int) Function {
	f := Function{a.function, make([]int, 0, a.variables)}
	for k := range mct.Lines(a.among) {
		f.lines = append(f.lines, lines[k])
	}
	return f
}

func (f *function) all() uint32 { return 1<<f.variables - 1 }

// after returns f's table in the variables that the gates leave behind.
func (f *function) after(change []mct.Gate) gf2.Vector {
	table := slices.Clone(f.table)
	for _, g := range change {
		table.Substitute(g.Controls(), g.Target())
	}
	return table
}
