package host

// void announce_runtime(void);
import "C"

// The first call waits for this.
func init() { C.announce_runtime() }
