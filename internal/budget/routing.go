package budget

// RoutingWidth is the width of the beam that routes that many gates onto neighbouring lines.
// It does not depend on an effort, since converting a circuit takes none.
func RoutingWidth(gates, lines int) int {
	const (
		states      = 300_000 // in all, which is about a second
		widest      = 24      // beyond which a beam gains next to nothing
		linesAsWork = 256     // a state is copied, so that many lines double its work
	)
	return max(1, min(widest, states/(1+gates*(1+lines/linesAsWork))))
}
