package gateset

// A wide gate is built from narrow ones over borrowed lines: lines that it does
// not touch, whose values are unknown and must come back. Two ideas serve.
//
// A borrowed line cannot hold a product, but it can be toggled by one, and a
// gate that reads it before and after sees the product as the difference
// (Barenco et al., 1995). And where the result matters only if certain controls
// hold, those controls have known values, so their lines can hold products
// (Khattar and Gidney, 2024). With that, one borrowed line is enough.

// plan says how one wide gate is built.
type plan struct {
	controls []literal // those shared with the partner come first
	shared   int
	borrowed []int
	mirrored bool // build the inverse, which begins as the partner ends
}

// form builds a gate with three controls or more. Its last gates undo a product
// of the plan's first controls.
type form func(target int, p plan) *list

// peres adds target ^= xy, and then y ^= x, with which it costs less than alone.
func (l *list) peres(x, y literal, target int) {
	cnot := flip(y.Line(), on(x.Line()))
	if y.Negative() && !x.Negative() { // x¬y = x(x + y)
		l.add(cnot)
		l.add(flip(target, x, on(y.Line())))
	} else {
		l.add(flip(target, x, y))
		l.add(cnot)
	}
}

// toggle flips target by the product of the controls. It leaves the second
// control and len(controls)-2 borrowed lines changed, for its inverse to restore.
func toggle(target int, controls []literal, borrowed []int) *list {
	if len(controls) == 1 {
		return listWith(flip(target, controls...))
	}
	down := &list{}
	for k := len(controls) - 1; k >= 2; k-- {
		down.peres(controls[k], on(borrowed[k-2]), target)
		target = borrowed[k-2]
	}
	gates := new(list).extend(down)
	gates.peres(controls[0], controls[1], target)
	return gates.extend(down.inverse())
}

// store writes the product xy to a line on which the literal known holds, and
// returns the literal that now stands for the product.
func (l *list) store(x, y, known literal) literal {
	l.peres(x, y, known.Line())
	return known.NotIf(true)
}

// afterPeres is the literal that holds on y's line after peres, if x and y held before.
func afterPeres(x, y literal) literal { return y.NotIf(!x.Negative()) }

// fold reduces two or more controls to two with the same product, provided that
// known holds. Each product that it stores frees two lines for the next ones.
func (l *list) fold(controls []literal, known literal) (x, y literal) {
	if len(controls) == 2 {
		return controls[0], controls[1]
	}
	head := l.store(controls[0], controls[1], known)
	if len(controls) == 3 {
		return controls[2], head
	}
	x, y = l.fold(controls[2:], controls[0])
	return l.store(x, y, afterPeres(controls[0], controls[1])), head
}

// toffoliForm builds a gate with k positive controls from 4k-8 Toffoli gates,
// nearly all in Peres pairs.
func toffoliForm(target int, p plan) *list {
	k := len(p.controls)
	if len(p.borrowed) >= k-2 {
		inner, outer := toggle(p.borrowed[k-3], p.controls[:k-1], p.borrowed), &list{}
		outer.peres(p.controls[k-1], on(p.borrowed[k-3]), target)
		return new(list).extend(outer, inner, outer.inverse(), inner.inverse())
	}
	a, b, borrowed := p.controls[k-2], p.controls[k-1], p.borrowed[0]
	var ladder, outer list
	x, y := ladder.fold(p.controls[:k-2], a)
	outer.peres(ladder.store(x, y, afterPeres(a, b)), on(borrowed), target)
	use := new(list).extend(&ladder, &outer, ladder.inverse())
	cnot, inner := listWith(flip(b.Line(), a)), toggle(borrowed, []literal{a, b}, nil)
	return new(list).extend(inner, use, cnot, inner, use.inverse(), cnot)
}

// splitForm halves the controls and toggles a borrowed line by each half in
// turn, twice. V gates from that line, with alternating signs, add up to a NOT
// if both halves hold and to nothing otherwise (Miller, Wille and Sasanian, 2011).
func splitForm(target int, p plan) *list {
	k, pivot, others := len(p.controls), p.borrowed[0], p.borrowed[1:]
	longest := len(others) + 2 // the most controls that toggle can take
	cut := max(2, min(p.shared, k-2, longest), k-longest)
	first, second := toggle(pivot, p.controls[cut:], others), &list{}
	if cut <= longest {
		second = toggle(pivot, p.controls[:cut], others)
	} else {
		var ladder list
		x, y := ladder.fold(p.controls[:cut], p.controls[cut])
		second.extend(&ladder, listWith(flip(pivot, x, y)), ladder.inverse())
	}
	plus := listWith(turn(1, target, on(pivot)))
	minus := plus.inverse()
	return new(list).extend(plus, first, minus, second, plus, first.inverse(), minus, second.inverse())
}
