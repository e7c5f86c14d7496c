// Package machine asks the operating system about memory, disks, files and processes.
package machine

// Memory is the bytes of memory that this process can still take. Where the
// system does not say what is free, it is all the memory.
func Memory() (bytes int64, known bool) { return memory() }

// Disk is the bytes that this process can still write below a folder.
func Disk(folder string) (bytes int64, known bool) { return disk(folder) }
