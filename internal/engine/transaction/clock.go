package transaction

import "time"

// Clock returns a function that asks read for the time once in each transaction, and only when it
// is called. If read is nil it asks the system, to the second.
func (l *Log) Clock(read func() time.Time) func() time.Time {
	if read == nil {
		read = func() time.Time { return time.Now().Truncate(time.Second) }
	}
	return func() time.Time {
		if l.now == nil {
			l.now = new(read())
		}
		return *l.now
	}
}
