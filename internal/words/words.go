// Package words puts counts and lists into English.
package words

import (
	"fmt"
	"strings"
)

// Count is the number with its noun: "1 gate", "2 gates".
func Count(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// Join lists the names with commas between them.
func Join[Name ~string](names []Name) string {
	texts := make([]string, len(names))
	for i, name := range names {
		texts[i] = string(name)
	}
	return strings.Join(texts, ", ")
}

// Or lists one name or more as choices: "a, b or c".
func Or[Name ~string](names []Name) string {
	last := len(names) - 1
	if last == 0 {
		return string(names[0])
	}
	return Join(names[:last]) + " or " + string(names[last])
}
