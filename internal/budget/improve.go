package budget

// Improving a finished circuit.

// MaxDrivenGates is the length beyond which a synthesised circuit gains too little from the driver's few windows.
const MaxDrivenGates = 3000

// DriverWindows is the number of random windows for a circuit, and the most that either driver
// takes. A window takes some milliseconds, and each gate is to lie in several.
func (e Effort) DriverWindows(gates int) (random, most int) {
	most = pick(e, 8, 128, 4096)
	return min(most, pick(e, 1, 2, 16)*gates), most
}

// DrivenPieceStride says that one in so many pieces of a wide circuit is driven,
// so that the work stays that of a short circuit.
func (e Effort) DrivenPieceStride(gates int) int { return 1 + gates/pick(e, 64, 512, 8192) }

// DrivesParts reports whether the parts of a function are driven too, and not just the whole.
func (e Effort) DrivesParts() bool { return e > Fast }

// WorthShaking reports whether a circuit that has had its sweep gets a last pass. One that is
// too long for a round of shaking gets it only while it takes no more than some milliseconds.
func (e Effort) WorthShaking(gates int) bool { return gates <= max(10_000, e.shakenGates()) }
