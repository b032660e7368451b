package memory

import "l0bnb/core/fault"

// Reserve refuses an allocation on Go's heap that cannot fit, since Go ends the process where one fails.
func Reserve(what string, bytes int64) error {
	const notWorthAsking = 4 << 20
	if bytes < notWorthAsking {
		return nil
	}
	if available := Available(); bytes > available {
		return fault.New(fault.OutOfMemory, "%s needs %s of memory, and the limit is %s", what, Text(bytes), Text(available))
	}
	return nil
}
