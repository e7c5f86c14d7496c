package codec

// A file lists lines and columns from the most significant bit down, unless the user says otherwise.

import "strings"

// BitAt is the bit that a file puts in a position, and the other way round.
func BitAt(position, width int, lsbFirst bool) int {
	if lsbFirst {
		return position
	}
	return width - 1 - position
}

// ParseBits reads a value from the characters 0, 1 and -, which marks an open bit.
func ParseBits(word string, lsbFirst bool) (value, open uint32, ok bool) {
	if len(word) > 32 { // the bits of a value
		return 0, 0, false
	}
	for position := range len(word) {
		bit := uint32(1) << BitAt(position, len(word), lsbFirst)
		switch word[position] {
		case '0':
		case '1':
			value |= bit
		case '-':
			open |= bit
		default:
			return 0, 0, false
		}
	}
	return value, open, true
}

// ByBit orders the names of a file's columns from bit 0 up. It copies them, so
// that a table does not hold on to the whole text.
func (src *Source) ByBit(columns []string) (names []string) {
	for bit := range columns {
		names = append(names, strings.Clone(columns[BitAt(bit, len(columns), src.LSBFirst)]))
	}
	return names
}

// Order lists the bits in the order of the file.
func (w *Writer) Order(width int) (bits []int) {
	for position := range width {
		bits = append(bits, BitAt(position, width, w.lsbFirst))
	}
	return bits
}

// Bits writes a value in the order of the file, with "-" for its open bits.
func (w *Writer) Bits(value, open uint32, width int) {
	for position := range width {
		bit := BitAt(position, width, w.lsbFirst)
		isOne, isOpen := value>>bit&1, open>>bit&1
		w.buffer = append(w.buffer, "01--"[2*isOpen+isOne])
	}
}
