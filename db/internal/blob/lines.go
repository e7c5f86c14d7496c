package blob

import (
	"encoding/json"
	"errors"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cascade"
)

// EncodeLines returns the descriptions of c's lines, or "" if all are the default.
func EncodeLines(c *circuit.Circuit) string {
	stored, isPlain := (*cascade.Cascade)(c), true
	descriptions := make([]cascade.Description, c.Lines())
	for i := range descriptions {
		descriptions[i], isPlain = stored.Describe(i), isPlain && stored.IsPlain(i)
	}
	if isPlain {
		return ""
	}
	encoded, _ := json.Marshal(descriptions) // strings, numbers and truth values cannot fail
	return string(encoded)
}

// DecodeLines gives c's lines the descriptions that EncodeLines returned.
func DecodeLines(c *circuit.Circuit, encoded string) error {
	if encoded == "" {
		return nil
	}
	var descriptions []cascade.Description
	sound := json.Unmarshal([]byte(encoded), &descriptions) == nil && len(descriptions) == c.Lines()
	for i := 0; i < len(descriptions) && sound; i++ {
		sound = (*cascade.Cascade)(c).SetDescription(i, descriptions[i]) == nil
	}
	if !sound {
		return errors.New("its line descriptions are damaged")
	}
	return nil
}
