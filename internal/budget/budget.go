// Package budget says how much work each search gets.
package budget
