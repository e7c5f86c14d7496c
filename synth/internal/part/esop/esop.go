// Package esop builds target ^= f(other lines) at a price that follows the
// structure of f, with positive controls and no extra line.
//
// The plain answer is an exclusive sum of products, one gate each. The planner
// looks for a factored form instead. It takes f apart recursively by the rules
// in rules.go, and finds the cheapest mix of them by branch and bound, with one
// record for each distinct subfunction. A factor is computed onto one of its own
// variables, or onto a borrowed line whose value is unknown:
//
//	t ^= z·B;  z ^= A;  t ^= z·B;  z ^= A       adds A·B to t
//
// The second z ^= A is the first run backwards, so the first may be loose: it
// need not tidy up after itself. That keeps nested factors, such as a chain of
// carries, linear in cost and not exponential.
package esop

import (
	"context"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/tidy"
)

// Synthesize returns gates for target ^= f, where variable i of the truth table
// f is the line controls[i]. The gates may borrow any of the first `lines` lines,
// and restore all but the target. They include a gate on all p.Lines lines only
// if f depends on all the others and has an odd number of ones.
//
// With p.Bound set it returns job.ErrGaveUp unless it gets below that, and at
// once if f looks random.
func Synthesize(ctx context.Context, f gf2.Vector, controls []int, target, lines int,
	p job.Params) ([]mct.Gate, error) {
	planner := NewPlanner(lines, p)
	return planner.Add(ctx, planner.Function(f, controls), target, p.Bound)
}

// Hopeless reports, in a few passes over the table, that a function of that many
// variables shows no structure that could bring its cost below the bound.
func Hopeless(f gf2.Vector, variables, bound int, model *cost.Model) bool {
	rows, ones := 1<<variables, f.Weight()
	terms := f.Spectrum(variables).Weight()
	const wordVariables = 6                          // a table of one word is quickly searched
	if variables < wordVariables || 4*terms < rows { // a random function has half of all terms
		return false
	}
	// With shared factors a term takes about a Toffoli gate, and a lone row four products.
	if model.Toffoli*terms < bound || model.Mix(4, 0)*min(ones, rows-ones) < bound {
		return false
	}
	flat := 0 // stretches of 16 rows with one value, which thresholds and ranges are full of
	for _, word := range f {
		for shift := 0; shift < 64; shift += 16 {
			if uint16(word>>shift)+1 <= 1 {
				flat++
			}
		}
	}
	return 4*flat <= rows/16 && linearStructure(f, variables) == 0
}

// Planner serves many functions on one set of lines, and remembers what they have in common.
type Planner struct {
	lines     int
	params    job.Params
	functions map[string]*function
	work      int // spent so far; a unit is about 10 ns
}

// NewPlanner returns a planner that may use the first `lines` lines. It heeds the Target and Effort of p.
func NewPlanner(lines int, p job.Params) *Planner {
	return &Planner{lines: lines, params: p, functions: map[string]*function{}}
}

// Function is a Boolean function of some lines. It belongs to the planner that made it.
type Function struct {
	*function
	lines []int
}

// Function takes in a truth table whose variable i is the line controls[i]. The table must not change afterwards.
func (p *Planner) Function(table gf2.Vector, controls []int) Function {
	return p.part(table, 1<<len(controls)-1).on(controls)
}

// Table returns f as a table, not to be modified, of just the lines that it depends on.
func (f Function) Table() (table gf2.Vector, controls []int) { return f.table, f.lines }

// Support is the mask of the lines that f depends on.
func (f Function) Support() uint32 { return mct.Mask(f.lines) }

// Add returns gates for target ^= f that restore every other line. With a
// positive bound it returns job.ErrGaveUp unless it gets below that, and at once if f looks random.
func (p *Planner) Add(ctx context.Context, f Function, target, bound int) ([]mct.Gate, error) {
	return p.add(ctx, f, site{target: target}, setting{spare: restored}, bound)
}

// AddLoosely is Add for a caller that will run the gates backwards later: they
// may leave any value on the lines outside keep. That value does not depend on
// the target or the kept lines, none of which may be a variable of f.
func (p *Planner) AddLoosely(ctx context.Context, f Function, target int, keep uint32, bound int) ([]mct.Gate, error) {
	scratch := p.allLines() &^ (keep | 1<<target)
	loose := setting{}.withSpare(bits.OnesCount32(scratch &^ f.Support()))
	return p.add(ctx, f, site{target: target, scratch: scratch}, loose, bound)
}

// breadths are the numbers of expansions that the passes try on each function.
var breadths = []int{1, 2, 3, 5, 8}

// add plans with more and more choices at each step, for as long as the effort allows.
func (p *Planner) add(ctx context.Context, f Function, at site, s setting, bound int) ([]mct.Gate, error) {
	best := cost.Best{Model: p.params.Model}
	limit := math.MaxInt / 4
	if bound > 0 {
		if Hopeless(f.table, f.variables, bound, p.params.Model) {
			return nil, job.ErrGaveUp
		}
		limit = 2*bound + p.params.Mix(0, 8) // a first plan this dear may still be improved enough
	}
	allowance := p.params.Effort.FactoringWork()
	search := search{Planner: p, ctx: ctx, narrowAt: math.MaxInt, deadline: math.MaxInt}
	for _, s.breadth = range breadths {
		price, ok := search.cost(f.function, s, limit)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !ok {
			break
		}
		best.Offer(tidy.Gates(p.emit(nil, f, s, at), p.params.Model))
		limit = price + 1
		if p.work > search.narrowAt {
			break
		}
		search.narrowAt = min(search.narrowAt, p.work+allowance)
		search.deadline = search.narrowAt + allowance
	}
	if !best.Found || bound > 0 && best.Measure() >= bound {
		return nil, job.ErrGaveUp
	}
	return best.Gates, nil
}

func (p *Planner) allLines() uint32 { return 1<<p.lines - 1 }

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
