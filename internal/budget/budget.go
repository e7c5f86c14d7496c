// Package budget says how much work each search gets. It is the only place where an effort
// becomes a number: a search asks for its budget by name, and never compares efforts.
//
// A budget is a formula of work, in the units that its search counts, and never of time. So a
// result is the same on every machine. The aim is that, on one core, a search at fast effort takes
// some tens of milliseconds, at normal effort about a second, and at high effort up to a minute.
// Work that the size of the table forces on a search comes on top.
package budget

// Effort is an amount of work.
type Effort int

// The efforts, numbered as in package optdb. The zero value is the default.
const (
	Fast Effort = iota - 1
	Normal
	High
)

// Less is the next lower effort, for a search that runs many times within another.
func (e Effort) Less() Effort { return max(e-1, Fast) }

// Moderate is the effort, but no more than Normal, for a search that is a small part of another.
func (e Effort) Moderate() Effort { return min(e, Normal) }

// pick returns the value that goes with the effort.
func pick[T any](e Effort, fast, normal, high T) T {
	return [...]T{fast, normal, high}[min(max(e, Fast), High)-Fast]
}
