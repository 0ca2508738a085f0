package main

import "syscall"

// adviseHugePages asks for huge pages at the addresses of a block. Go has no switch for this,
// but the advice outlasts the block, and so holds for whatever is allocated there later.
func adviseHugePages(block []byte) {
	_ = syscall.Madvise(block, syscall.MADV_HUGEPAGE) // only a hint
}
